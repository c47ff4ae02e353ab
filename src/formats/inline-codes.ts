// Native codes become neutral tags, `<g1>`…`</g1>` and `<x2/>`, numbered in the source's order. The code that a tag
// stands for has the same number on the target side, wherever it has moved.

export interface InlineCode {
  readonly kind: 'open' | 'close' | 'alone';
  /** Ties an opening code to its closing one within a segment. */
  readonly pairId?: string;
  /** Ties a code to its counterpart in the other language. */
  readonly id?: string;
  /** The code's own text, which identifies it where there is no id. */
  readonly native?: string;
}

export type Content = readonly (string | InlineCode)[];

interface Tag {
  readonly code: InlineCode;
  paired: boolean;
  number: number;
}

const NEUTRAL_TAG = /<g(\d{1,6})>|<\/g(\d{1,6})>|<x(\d{1,6})\/>/g;

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The tag of each code. Both ends of a pair share one; an end whose partner is elsewhere stands alone. */
function tagsOf(content: Content): Map<InlineCode, Tag> {
  const tags = new Map<InlineCode, Tag>();
  const open = new Map<string, Tag[]>();
  for (const code of content) {
    if (typeof code === 'string') continue;
    const opener = code.kind === 'close' ? open.get(code.pairId ?? '')?.pop() : undefined;
    const tag = opener ?? { code, paired: false, number: 0 };
    tag.paired = opener !== undefined;
    if (code.kind === 'open') append(open, code.pairId ?? '', tag);
    tags.set(code, tag);
  }
  return tags;
}

/** Matches by id, then by native code, then in order. */
function numberTags(source: readonly Tag[], target: readonly Tag[]): void {
  let count = 0;
  for (const tag of source) tag.number = ++count;
  const taken = new Set<number>();
  for (const clue of ['id', 'native', undefined] as const) {
    const keyOf = ({ code, paired }: Tag): string | undefined =>
      clue && !code[clue] ? undefined : `${paired} ${clue && code[clue]}`;
    const free = new Map<string, Tag[]>();
    for (const tag of source.toReversed()) {
      const key = keyOf(tag);
      if (key !== undefined && !taken.has(tag.number)) append(free, key, tag);
    }
    for (const tag of target) {
      tag.number ||= free.get(keyOf(tag) ?? '')?.pop()?.number ?? 0;
      taken.add(tag.number);
    }
  }
  for (const tag of target) tag.number ||= ++count;
}

function render(content: Content, tags: ReadonlyMap<InlineCode, Tag>): string {
  const pieces = content.map((piece) => {
    if (typeof piece === 'string') return piece;
    const { paired, number } = tags.get(piece) as Tag;
    return !paired ? `<x${number}/>` : piece.kind === 'open' ? `<g${number}>` : `</g${number}>`;
  });
  return pieces.join('');
}

const isPlain = (content: Content): boolean => content.every((piece) => typeof piece === 'string');

export function withNeutralTags(source: Content, target: Content): [string, string] {
  if (isPlain(source) && isPlain(target)) return [source.join(''), target.join('')];
  const [sourceTags, targetTags] = [tagsOf(source), tagsOf(target)];
  numberTags([...new Set(sourceTags.values())], [...new Set(targetTags.values())]);
  return [render(source, sourceTags), render(target, targetTags)];
}

/** Finds the neutral tags again, for formats that have inline elements. Look-alikes that do not pair up stay text. */
export function parseNeutralTags(text: string): Content {
  const content: (string | InlineCode)[] = [];
  const openAt = new Map<string, number>();
  const used = new Set<string>();
  let end = 0;
  for (const { 0: tag, 1: opens, 2: closes, 3: alone, index } of text.matchAll(NEUTRAL_TAG)) {
    content.push(text.slice(end, index), tag);
    end = index + tag.length;
    const id = opens ?? closes ?? alone;
    const start = openAt.get(id);
    if (used.has(id)) continue;
    if (opens !== undefined) openAt.set(id, content.length - 1);
    if (opens !== undefined || (closes !== undefined && start === undefined)) continue;
    if (closes !== undefined && start !== undefined) content[start] = { kind: 'open', id };
    content[content.length - 1] = { kind: closes === undefined ? 'alone' : 'close', id };
    used.add(id);
  }
  return [...content, text.slice(end)];
}
