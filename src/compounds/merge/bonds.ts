// Which neighbours may never be one compound, whatever the merger would make of their spelling.
import type { DraftWord } from '../../engine/draft.js';
import type { SourceSentence } from '../../engine/source-sentence.js';
import { COPIED, isLexical } from '../../text/token.js';
import { DEFINITE_NOUN, MODIFIER, NOUN, type RoleNotes } from '../coining/roles.js';

/** A mention, a hashtag or a placeholder with no closing mark: a hyphen would become a part of its name. */
const OPEN_ENDED = /^[:@#!]\w/;
const LEAST_NOUN_SHARE = 0.2;

/** A placeholder that touches the word before it and not the next is markup or an ending, and no modifier. */
function clingsToWord({ tokens }: SourceSentence, { word, copyOf }: DraftWord): boolean {
  if (copyOf === undefined || word !== COPIED.placeholder || tokens[copyOf].space !== '') return false;
  return isLexical(tokens[copyOf - 1]?.word ?? '') && tokens[copyOf + 1]?.space !== '';
}

const isUnknown = ({ origin, word }: DraftWord): boolean => origin === 'copied' && isLexical(word);

function mayBeNoun({ roles }: SourceSentence & RoleNotes, { sources }: DraftWord): boolean {
  return sources.some((at) => {
    const guess = roles?.[at];
    return !guess || guess[NOUN] + guess[DEFINITE_NOUN] + guess[MODIFIER] >= LEAST_NOUN_SHARE;
  });
}

export function staysApart(source: SourceSentence, left: DraftWord, right: DraftWord): boolean {
  if (left.word === COPIED.count || left.word === COPIED.tag || right.word === COPIED.tag) return true;
  if (left.origin === 'quantity' || right.origin === 'quantity' || right.origin === 'name') return true;
  if (left.origin === 'profile' || right.origin === 'profile' || clingsToWord(source, left)) return true;
  if (left.copyOf !== undefined && OPEN_ENDED.test(source.tokens[left.copyOf].text)) return true;
  // An abbreviation may close a compound, as in "konto-ID". Of any other unknown word, nothing says that it is a noun.
  if (isUnknown(right)) {
    const written = source.tokens[source.tokenOfWord[right.sources[0]]].text;
    return isUnknown(left) || left.origin === 'name' || written !== written.toUpperCase();
  }
  // A name leads only the noun that it stands before in the source: "the Dropbox folder".
  return left.origin === 'name' && !(right.sources.some((at) => at > left.sources[0]) && mayBeNoun(source, right));
}
