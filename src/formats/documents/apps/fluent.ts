// Project Fluent's .ftl. The value and each attribute of a message are translated; a selector's variants one by one.
import {
  type Entry,
  parse,
  type Pattern,
  type Placeable,
  type SelectExpression,
  type SyntaxNode,
} from '@fluent/syntax';
import { type DocumentJob, encodeOrWiden, lineFinder, MAX_NESTING } from '../job.js';
import { carve, type Piece, verbatim, writePieces, type WriteText } from '../pieces.js';
import { type Branch, CATEGORIES, choiceOf, targetBranches } from '../plurals.js';
import type { Reading } from '../reading.js';
import { hashComment, type PlacedMessage, readResource } from '../resource.js';

/** Keyboard keys and CSS. */
const NOT_TEXT = /^(?:.*[aA]ccess[kK]ey|key|keycode|commandkey|style)$/;
const SIMPLE_PLACEABLE = /^\{ ?[$-]?[\w.-]+ ?\}$/;

const startOf = (node: SyntaxNode): number => node.span!.start;
const endOf = (node: SyntaxNode): number => node.span!.end;

/** Braces that are not those of a placeable become literals. */
const write: WriteText = (text) =>
  text.replace(/\{ ?[$-]?[\w.-]+ ?\}|[{}]/g, (found) => (found.length > 1 ? found : `{ "${found}" }`));
/** What would begin a variant or an attribute, if it began a line. */
const guardStart: WriteText = (written) => written.replace(/^[[*.]/, '{ "$&" }');

class FluentReader {
  constructor(
    private readonly text: string,
    private readonly job: DocumentJob,
  ) {}

  /** Without the space around it. */
  rangeOf(pattern: Pattern): [start: number, end: number] {
    const raw = this.text.slice(startOf(pattern), endOf(pattern));
    return [
      endOf(pattern) - raw.replace(/^[ \r\n]+/, '').length,
      startOf(pattern) + raw.replace(/(?<![ \r\n])[ \r\n]+$/, '').length,
    ];
  }

  pieces(pattern: Pattern): Piece[] {
    const [start, end] = this.rangeOf(pattern);
    const plain = (from: number, to: number): Piece[] =>
      carve(this.text.slice(from, to), /(?<! ) *\r?\n\s*/g, ({ 0: raw, index, input }): Piece => {
        const continues = !/\n\s*\n/.test(raw) && !/^[-•\d]/.test(input[index + raw.length] ?? '');
        return { raw, role: continues ? 'wrap' : 'break' };
      });
    let at = start;
    const pieces = pattern.elements.flatMap((element) => {
      if (element.type !== 'Placeable') return [];
      const before = plain(at, startOf(element));
      at = endOf(element);
      return [...before, this.placeable(element)];
    });
    return [...pieces, ...plain(at, end)];
  }

  private placeable(node: Placeable): Piece {
    const raw = this.text.slice(startOf(node), endOf(node));
    if (node.expression.type === 'SelectExpression') return this.choice(node, node.expression);
    return SIMPLE_PLACEABLE.test(raw) ? raw : { raw };
  }

  private choice(node: Placeable, { variants }: SelectExpression): Piece {
    const head = this.text.slice(startOf(node), startOf(variants[0])).trimEnd();
    let at = startOf(node) + head.length;
    const branches = variants.map(({ key, value }): Branch => {
      const [start, end] = this.rangeOf(value);
      const open = this.text.slice(at, start);
      at = end;
      return { label: key.type === 'Identifier' ? key.name : key.value, open, close: '', pieces: this.pieces(value) };
    });
    const isPlural =
      branches.some(({ label }) => label === 'one') &&
      branches.every(({ label }) => CATEGORIES.includes(label) || /^\d/.test(label));
    // The default variant must stay, and must stay the only one.
    const isPlain = variants.every((variant, index) => variant.default === (branches[index].label === 'other'));
    const reopen = (open: string, label: string): string => open.replace('*', ' ').replace('other', label);
    return choiceOf(
      head,
      isPlural && isPlain ? targetBranches(branches, this.job, reopen) : branches,
      this.text.slice(at, endOf(node)),
    );
  }
}

function parseEntries(text: string, job: DocumentJob, lineOf: (offset: number) => number): Entry[] {
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/^[\w#-]|[{}()]/gm)) {
    depth = /[{(]/.test(mark) ? depth + 1 : /[})]/.test(mark) ? depth - 1 : 0;
    if (depth > MAX_NESTING) throw job.tooDeep(lineOf(index));
  }
  const { body } = parse(text.replace(/\r(?!\n)/g, '\n'), { withSpans: true });
  const [fault] = body.find((entry) => entry.type === 'Junk')?.annotations ?? [];
  if (fault)
    throw job.refusal(
      `not valid Fluent: ${fault.message[0].toLowerCase()}${fault.message.slice(1)}`,
      lineOf(startOf(fault)),
    );
  return body;
}

export function readFluent(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  const lineOf = lineFinder(text);
  const reader = new FluentReader(text, job);
  const entries = parseEntries(text, job, lineOf).flatMap((entry): PlacedMessage[] => {
    if (entry.type !== 'Message' && entry.type !== 'Term') return [];
    const name = entry.type === 'Term' ? `-${entry.id.name}` : entry.id.name;
    const entryStart = endOf(entry.id) - name.length;
    const messageOf = (pattern: Pattern, key: string, isText: boolean): PlacedMessage => {
      const [start, end] = reader.rangeOf(pattern);
      const pieces = reader.pieces(pattern);
      const spelt = writePieces(pieces, verbatim);
      return {
        key,
        note: entry.comment?.content,
        line: lineOf(start),
        entryStart,
        start,
        end,
        spelt,
        pieces: isText ? pieces : [],
        rules: { dialect: 'plain' },
        write,
        enclose: guardStart,
      };
    };
    // The attributes of a term are facts of grammar, which no user sees.
    const attributes = entry.attributes.map(({ id, value }) =>
      messageOf(value, `${name}.${id.name}`, entry.type === 'Message' && !NOT_TEXT.test(id.name)),
    );
    return [...(entry.value ? [messageOf(entry.value, name, true)] : []), ...attributes];
  });
  return readResource(
    { text, entries, comment: hashComment, encode: (result) => encodeOrWiden(result, encoding, job) },
    job,
  );
}
