// Merging in running text, which keeps its case, spacing and punctuation.
import { copiedKind, type Token } from '../../text/token.js';
import { tokenize } from '../../text/tokenizer.js';
import { capitalise, inCaseOf, isCapitalised } from '../spelling.js';
import { APART, HYPHENATED } from './crf.js';
import { Joints } from './joints.js';
import type { Merger } from './merger.js';
import type { WordPart } from './parts.js';

export const hasInnerCapital = (text: string): boolean => /^.+\p{Lu}/u.test(text);
const isShouted = (text: string): boolean => text === text.toUpperCase();

export class TextMerger {
  private readonly joints: Joints;
  private readonly capitalNouns: boolean;

  constructor(private readonly merger: Merger) {
    this.joints = new Joints(merger.parts);
    this.capitalNouns = merger.parts.model.profile.capitalNouns;
  }

  /** The line comes back in NFC. */
  merge(raw: string): string {
    const line = raw.normalize('NFC');
    const { tokens, words, labels } = this.label(line);
    let done = '';
    let compound = '';
    let position = 0;
    tokens.forEach(({ text, word, offset }, at) => {
      const spelling = this.joints.spell(words, labels, at);
      let written = !spelling || spelling.form === word ? text : inCaseOf(text, spelling.form);
      if (compound === '') done += line.slice(position, offset);
      else if (!compound.endsWith('-') && isCapitalised(text)) written = written.toLowerCase();
      position = offset + text.length;
      const isFirst = compound === '';
      compound += written + (spelling?.gap === 'hyphen' || spelling?.gap === 'suspended' ? '-' : '');
      if (spelling?.gap === 'closed' || spelling?.gap === 'hyphen') return;
      // The head decides whether the whole is a noun: "schnell Zugriff" gives "Schnellzugriff".
      const isNoun = this.capitalNouns && !isFirst && isCapitalised(text) && !compound.includes('-');
      done += isNoun ? capitalise(compound) : compound;
      compound = '';
    });
    return done + line.slice(position);
  }

  /** The spaces that `merge` takes out, each by how many words stand before it. */
  joins(raw: string): Set<number> {
    const line = raw.normalize('NFC');
    const { tokens, labels } = this.label(line);
    const places = new Map(Array.from(line.matchAll(/\S+/g), ({ index }, place) => [index, place]));
    return new Set(labels.flatMap((label, at) => (label === APART ? [] : (places.get(tokens[at + 1].offset) ?? []))));
  }

  private label(line: string): { tokens: Token[]; words: WordPart[]; labels: number[] } {
    const tokens = tokenize(line);
    const words = tokens.map(({ word }) => this.merger.parts.of(word));
    const labels = this.merger
      .label(words)
      .map((label, at) => (label === APART ? label : this.asWritten(label, tokens[at], tokens[at + 1], line)));
    return { tokens, words, labels };
  }

  /** The models see no case or spacing, so these have the last word. */
  private asWritten(label: number, left: Token, right: Token, line: string): number {
    if (line.slice(left.offset + left.text.length, right.offset) !== ' ') return APART;
    if (copiedKind(left.word)) return HYPHENATED;
    if (hasInnerCapital(right.text)) {
      // Capitals mostly mark a keyword or an argument, as in "the symbol SYM", so the two must be a known compound.
      const { parts } = this.merger;
      if (parts.countJoined(parts.of(left.word), parts.of(right.word)) === 0) return APART;
      return isShouted(left.text) && isShouted(right.text) ? label : HYPHENATED;
    }
    if (hasInnerCapital(left.text)) return HYPHENATED;
    return !this.capitalNouns && isCapitalised(right.text) ? APART : label;
  }
}
