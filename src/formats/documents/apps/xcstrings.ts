// Xcode's string catalogues, which hold every language. The target language is added to each string that lacks it,
// with the source's variations, in Xcode's own order and layout.
import { getNodeValue, type Node } from 'jsonc-parser';
import { languageFit, languageTag, sameLanguage } from '../../../language/codes.js';
import {
  type DocumentJob,
  type Edit,
  encodeWithEscapes,
  indentationAt,
  insertion,
  lineFinder,
  splice,
  unicodeEscape,
} from '../job.js';
import { escapeJson, membersOf, parseJson, stringOf } from '../json.js';
import { targetForms } from '../plurals.js';
import type { Message, Outcome, Reading } from '../reading.js';
import { APPLE_RULES } from './apple-strings.js';

/** A localisation as it is to be written: JSON values, with a message wherever a `stringUnit` goes. */
type Tree =
  | { readonly message: Message }
  | { readonly members: readonly (readonly [string, Tree])[] }
  | { readonly json: string };

interface Entry {
  readonly node: Node;
  readonly tree: Tree;
  readonly messages: readonly Message[];
  /** The target language's localisation, if the file has one. */
  readonly existing: Node | undefined;
}

const byName = ([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number => (a < b ? -1 : 1);
const valueOf = (node: Node | undefined): Node | undefined => membersOf(membersOf(node).get('stringUnit')).get('value');

function localisationIn(localisations: Map<string, Node>, language: string): Node | undefined {
  // Another region's is another localisation.
  return [...localisations].filter(([code]) => languageFit(code, language) === 3)[0]?.[1];
}

class CatalogueReader {
  private readonly lineOf: (offset: number) => number;

  constructor(
    private readonly text: string,
    private readonly job: DocumentJob,
    private readonly sourceLanguage: string,
  ) {
    this.lineOf = lineFinder(text);
  }

  entry(key: string, node: Node): Entry[] {
    const members = membersOf(node);
    if (node.type !== 'object' || members.get('shouldTranslate')?.value === false || key === '') return [];
    const localisations = membersOf(members.get('localizations'));
    const isOwnSource = sameLanguage(this.sourceLanguage, this.job.from);
    const source = localisationIn(localisations, isOwnSource ? this.sourceLanguage : this.job.from);
    const existing = localisationIn(localisations, this.job.to);
    if (!source && !isOwnSource) return [];
    const messages: Message[] = [];
    const unit = (text: string, path: string, target: Node | undefined): Tree => {
      const [value, state] = ['value', 'state'].map((name) => membersOf(target).get(name));
      const message: Message = {
        key: key + path,
        note: stringOf(members.get('comment')),
        line: this.lineOf(node.offset),
        isPluralForm: path !== '',
        pieces: [text],
        spelt: escapeJson(text),
        rules: APPLE_RULES,
        write: escapeJson,
        target:
          stringOf(value) && !(stringOf(state) === 'new' && value!.value === text)
            ? {
                pieces: [value!.value as string],
                spelt: this.text.slice(value!.offset + 1, value!.offset + value!.length - 1),
                finished: stringOf(state) === 'translated',
              }
            : undefined,
      };
      messages.push(message);
      return { message };
    };
    const treeOf = (from: Node, to: Node | undefined, name: string, path: string): Tree => {
      if (name === 'stringUnit') return unit(stringOf(membersOf(from).get('value')) ?? '', path, to);
      if (from.type !== 'object') return { json: JSON.stringify(getNodeValue(from)) };
      const forms = [...membersOf(from)].map(([label, child]) => ({
        label,
        child,
        pieces: [stringOf(valueOf(child)) ?? ''],
      }));
      const wanted =
        name === 'plural' ? targetForms(forms, this.job) : forms.map((form) => ({ label: form.label, form }));
      const isChoice = ['plural', 'device', 'substitutions'].includes(name);
      const below = wanted.map(
        ({ label, form }) =>
          [label, treeOf(form.child, membersOf(to).get(label), label, isChoice ? `${path}[${label}]` : path)] as const,
      );
      return { members: below.sort(byName) };
    };
    // With no localisation in the source language, the key is the text.
    const tree = source
      ? treeOf(source, existing, '', '')
      : { members: [['stringUnit', unit(key, '', membersOf(existing).get('stringUnit'))] as const] };
    return [{ node, tree, messages, existing }];
  }
}

class CatalogueWriter {
  private readonly step: string;
  private readonly colon: string;

  constructor(private readonly text: string) {
    this.step = /[\r\n]([ \t]*)"/.exec(text)?.[1] ?? '';
    this.colon = /"(\s*:\s?)/.exec(text)?.[1] ?? ' : ';
  }

  /** `margin` is the line break and indentation of the line on which the value begins. */
  value(tree: Tree, outcomes: ReadonlyMap<Message, Outcome | undefined>, margin: string): string {
    if ('json' in tree) return tree.json;
    if ('message' in tree) {
      const { spelt, needsReview } = outcomes.get(tree.message)!;
      const state = needsReview ? '"needs_review"' : '"translated"';
      return this.value(
        {
          members: [
            ['state', { json: state }],
            ['value', { json: `"${spelt}"` }],
          ],
        },
        outcomes,
        margin,
      );
    }
    const inner = margin && margin + this.step;
    return `{${tree.members.map(([name, child]) => inner + this.member(name, this.value(child, outcomes, inner))).join(',')}${margin}}`;
  }

  /** Adds a member to an object, in alphabetical order. */
  insert(object: Node, name: string, value: (margin: string) => string): Edit {
    const outer = this.marginOf(object);
    const margin = outer && outer + this.step;
    const member = this.member(name, value(margin));
    const next = object.children!.find(({ children }) => (children![0].value as string) > name);
    const last = object.children!.at(-1);
    if (next) return insertion(next.offset, `${member},${margin}`);
    if (last) return insertion(last.offset + last.length, `,${margin}${member}`);
    return { start: object.offset, end: object.offset + object.length, text: `{${margin}${member}${outer}}` };
  }

  marginOf(value: Node): string {
    return indentationAt(this.text, value.parent!.offset);
  }

  private member(name: string, value: string): string {
    return JSON.stringify(name) + this.colon + value;
  }
}

export function readXcstrings(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  const top = membersOf(parseJson(text, job));
  const [from, strings] = [stringOf(top.get('sourceLanguage')), top.get('strings')];
  if (from === undefined || strings?.type !== 'object')
    throw job.refusal('not a string catalogue: expected "sourceLanguage" and "strings"', 1);
  const reader = new CatalogueReader(text, job, from);
  const writer = new CatalogueWriter(text);
  const entries = [...membersOf(strings)].flatMap(([key, node]) => reader.entry(key, node));
  const language = languageTag(job.to);
  return {
    messages: entries.flatMap(({ messages }) => messages),
    languages: { from },
    edit: (translator) =>
      entries.flatMap(({ node, tree, messages, existing }) => {
        // A localisation may vary in other ways than its source, so one that has any text is left as it is.
        const isBegun =
          existing &&
          /"state"\s*:\s*"(?!new")[^{}]*"value"\s*:\s*"[^"]/.test(
            text.slice(existing.offset, existing.offset + existing.length),
          );
        if (isBegun || messages.length === 0 || messages.some(({ target }) => target)) return [];
        const outcomes = new Map(messages.map((message) => [message, translator.message(message)]));
        if ([...outcomes.values()].includes(undefined)) return [];
        if (existing)
          return {
            start: existing.offset,
            end: existing.offset + existing.length,
            text: writer.value(tree, outcomes, writer.marginOf(existing)),
          };
        const localisations = membersOf(node).get('localizations');
        if (localisations?.type === 'object')
          return writer.insert(localisations, language, (margin) => writer.value(tree, outcomes, margin));
        return writer.insert(node, 'localizations', (margin) =>
          writer.value({ members: [[language, tree]] }, outcomes, margin),
        );
      }),
    write: (edits) => encodeWithEscapes(splice(text, edits), encoding, unicodeEscape),
  };
}
