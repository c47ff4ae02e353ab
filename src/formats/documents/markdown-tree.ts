// CommonMark with GitHub's extensions, parsed with places.
import type { Nodes, Root } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { type DocumentJob, lineAt, MAX_NESTING } from './job.js';

/** The parser's time grows with the square of the marks in one block. */
const MAX_MARKS_IN_BLOCK = 2000;
const MAX_MARKDOWN_LENGTH = 4 << 20;
const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n(?=[\w#"'[])[^]*?\n(?:\1|\.\.\.)[ \t]*(?=\r?\n|$)/;
const CONTAINER_MARKS = /^(?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t]))*/;

const OPTIONS = {
  extensions: [gfm()],
  // The transforms find further bare links, but give them no places.
  mdastExtensions: gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] })),
};

export const parseMarkdown = (text: string): Root => fromMarkdown(text, OPTIONS);

export const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
export const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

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
  const body = text.replace(FRONT_MATTER, (matter) => matter.replace(/[^\r\n]/g, ' '));
  checkLimits(body, job);
  const root = parseMarkdown(body);
  checkDepth(root, 0, job);
  return root;
}
