// CommonMark with GitHub's extensions, parsed with places.
import type { Nodes, Root } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { type DocumentJob, lineAt, MAX_NESTING, splice } from './job.js';

/** The parser's time grows with the square of the marks in one block. */
const MAX_MARKS_IN_BLOCK = 2000;
const MAX_MARKDOWN_LENGTH = 4 << 20;
const FRONT_MATTER =
  /^(---|\+\+\+)[ \t]*\r?\n(?=[\w#"'[]|\s+(?:#.*\s+)*[\w"'-]+ ?[:=]\s)[^]*?\n(?:\1|\.\.\.)[ \t]*(?=\r?\n|$)/;
const CONTAINER_MARKS = /^(?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t]))*/;

const OPTIONS = {
  extensions: [gfm()],
  // The transforms find further bare links, but give them no places.
  mdastExtensions: gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] })),
};

export const parseMarkdown = (text: string): Root => fromMarkdown(text, OPTIONS);

export const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
export const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

const withoutFrontMatter = (text: string): string =>
  text.replace(FRONT_MATTER, (matter) => matter.replace(/[^\r\n]/g, ' '));

function checkLimits(text: string, job: DocumentJob): void {
  if (text.length > MAX_MARKDOWN_LENGTH) {
    throw job.refusal(`longer than ${MAX_MARKDOWN_LENGTH >> 20} MB, the limit for Markdown`);
  }
  let marks = 0;
  let fence: string | undefined;
  for (const { 0: line, index } of text.matchAll(/^.*$/gm)) {
    const found = /^ {0,3}(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1];
    if (found && (fence === undefined || found.startsWith(fence))) fence = fence ? undefined : found;
    if (fence) continue;
    const prefix = CONTAINER_MARKS.exec(line.slice(0, 4 * MAX_NESTING))![0];
    if (prefix.length > 2 * MAX_NESTING || prefix.split('>').length > MAX_NESTING)
      throw job.tooDeep(lineAt(text, index));
    const startsBlock = (line.trim() === '' && text[index - 1] !== '\r') || /^\s*(?:[-+*] |1[.)] |\||<)/.test(line);
    marks = (startsBlock ? 0 : marks) + (line.match(/[*_~[\]`]/g)?.length ?? 0);
    if (marks > MAX_MARKS_IN_BLOCK) {
      throw job.refusal(`a paragraph has over ${MAX_MARKS_IN_BLOCK} of the marks * _ ~ [ ] \``, lineAt(text, index));
    }
  }
}

function checkDepth(node: Nodes, depth: number, job: DocumentJob): void {
  if (depth > MAX_NESTING) throw job.tooDeep(node.position?.start.line);
  if ('children' in node) for (const child of node.children) checkDepth(child, depth + 1, job);
}

/** The tree of a whole document, without its front matter. */
export function readMarkdown(text: string, job: DocumentJob): Root {
  const body = withoutFrontMatter(text);
  checkLimits(body, job);
  const root = parseMarkdown(body);
  checkDepth(root, 0, job);
  return root;
}

const nodesOf = (node: Nodes): Nodes[] => [node, ...('children' in node ? node.children.flatMap(nodesOf) : [])];

/** The anchors that GitHub and most site generators give the headings, in order. */
function anchorsOf(nodes: readonly Nodes[]): string[] {
  const uses = new Map<string, number>();
  return nodes
    .filter(({ type }) => type === 'heading')
    .map((heading) => {
      const words = nodesOf(heading).map((node) =>
        node.type === 'text' || node.type === 'inlineCode' ? node.value : '',
      );
      const anchor = words
        .join('')
        .toLowerCase()
        .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-');
      const earlier = uses.get(anchor) ?? 0;
      uses.set(anchor, earlier + 1);
      return earlier === 0 ? anchor : `${anchor}-${earlier}`;
    });
}

/** Points the links that led to a heading of `original` at that heading's translation. */
export function withLinksToHeadings(translation: string, original: Root): string {
  if (!/(?:\]\(|\]:|href=["']?)\s*<?#/.test(translation)) return translation;
  const nodes = nodesOf(parseMarkdown(withoutFrontMatter(translation)));
  const anchors = anchorsOf(nodes);
  const moved = new Map(anchorsOf(nodesOf(original)).map((anchor, index) => [anchor, anchors[index]]));
  const edits = nodes.flatMap((node) => {
    if (node.type !== 'link' && node.type !== 'definition' && node.type !== 'html') return [];
    const start = node.type === 'link' && node.children.length > 0 ? endOf(node.children.at(-1)!) : startOf(node);
    const text = translation
      .slice(start, endOf(node))
      .replace(/(?<=(?:\]\(|\]:|href=["']?) ?<?#)[^\s)>"']+/g, (anchor) => {
        const plain = anchor.replace(/(?:%[\da-f]{2})+/gi, (bytes) =>
          Buffer.from(bytes.replaceAll('%', ''), 'hex').toString(),
        );
        const now = moved.get(plain.toLowerCase());
        return now && now !== plain.toLowerCase() ? now : anchor;
      });
    return [{ start, end: endOf(node), text }];
  });
  return splice(translation, edits);
}
