// The report as Markdown, LaTeX and CSV.
import { stringify } from 'csv-stringify/sync';
import { defused } from '../../formats/formula-guard.js';
import type { Contrast } from '../analysis.js';
import { writeCell, type Cell, type Style, type Table } from './table.js';

export interface Report {
  readonly title: string;
  readonly introduction: string;
  readonly tables: readonly Table[];
  readonly contrasts: readonly Contrast[];
}

export const CONTRASTS_TITLE = 'Where the systems differ most';
export const CONTRASTS_NOTE =
  'With the first seed: the greatest gains and losses in sentence chrF, weighed by the square root of the length.';

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

const MARKDOWN: Style = {
  text: (text) => oneLine(text).replace(/[\\`*_[\]<>|&~#$]/g, '\\$&'),
  bold: (written) => `**${written}**`,
  spread: (written) => ` ± ${written}`,
  marks: (letters) => ` (${letters})`,
};

function markdownGrid(rows: readonly (readonly Cell[])[]): string {
  const written = rows.map((row) => row.map((cell) => writeCell(cell, MARKDOWN)));
  const widths = written[0].map((_, column) => Math.max(3, ...written.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |\n`;
  return [written[0], widths.map((width) => '-'.repeat(width)), ...written.slice(1)].map(line).join('');
}

export function markdownTable({ header, rows, note }: Table): string {
  return `${markdownGrid([header, ...rows])}\n${MARKDOWN.text(note)}\n`;
}

function markdownContrast({ names, differing, sentences }: Contrast): string {
  const rows = sentences.map(({ line, source, reference, texts, chrf }) => [
    String(line),
    source,
    reference,
    ...texts.map((text, side) => `${text} (${chrf[side].toFixed(0)})`),
  ]);
  const grid = rows.length > 0 ? `\n${markdownGrid([['Line', 'Source', 'Reference', ...names], ...rows])}` : '';
  return `### ${MARKDOWN.text(`${names[1]} against ${names[0]}`)}\n\nSentences that differ: ${differing}.\n${grid}`;
}

export function markdownReport({ title, introduction, tables, contrasts }: Report): string {
  return [
    `# ${MARKDOWN.text(title)}\n\n${MARKDOWN.text(introduction)}\n`,
    ...tables.map((table) => `## ${MARKDOWN.text(table.title)}\n\n${markdownTable(table)}`),
    ...(contrasts.length > 0 ? [`## ${CONTRASTS_TITLE}\n\n${CONTRASTS_NOTE}\n`] : []),
    ...contrasts.map(markdownContrast),
  ].join('\n');
}

const LATEX_NAMES: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '–': '--',
  // After the end of a row, these would be read as its arguments.
  '[': '{[}',
  '*': '{*}',
};

const LATEX: Style = {
  text: (text) => oneLine(text).replace(/[\\~^<>|–[*&%$#_{}]/g, (sign) => LATEX_NAMES[sign] ?? `\\${sign}`),
  bold: (written) => `\\textbf{${written}}`,
  spread: (written) => ` {\\scriptsize$\\pm$${written}}`,
  marks: (letters) => `$^{${letters}}$`,
};

function latexTable({ id, title, note, header, rows }: Table): string {
  const line = (row: readonly Cell[]): string => `    ${row.map((cell) => writeCell(cell, LATEX)).join(' & ')} \\\\`;
  return [
    '\\begin{table*}',
    '  \\centering\\small',
    `  \\begin{tabular}{l${'r'.repeat(header.length - 1)}}`,
    '    \\toprule',
    line(header),
    '    \\midrule',
    ...rows.map(line),
    '    \\bottomrule',
    '  \\end{tabular}',
    `  \\caption{${LATEX.text(`${title}. ${note}`)}}`,
    `  \\label{tab:${id}}`,
    '\\end{table*}\n',
  ].join('\n');
}

export function latexReport({ title, tables }: Report): string {
  return [`% ${oneLine(title)}\n% Needs \\usepackage{booktabs}.\n`, ...tables.map(latexTable)].join('\n');
}

/** A row for each figure, as statistics programs and pivot tables want it. */
export function csvReport({ tables }: Report): string {
  const rounded = (value: number | undefined): number | undefined => value && +value.toFixed(6);
  const records = tables.flatMap(({ title, header, rows }) =>
    rows.flatMap(([system, ...cells]) =>
      cells.flatMap((cell, column) =>
        typeof cell === 'string'
          ? []
          : [[title, system, header[column + 1], rounded(cell.value), rounded(cell.spread)]],
      ),
    ),
  );
  const cast = { string: (text: string): string => String(defused(text)) };
  return stringify([['table', 'system', 'measure', 'value', 'deviation'], ...records], { bom: true, cast });
}
