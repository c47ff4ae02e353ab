type Cell = string | number | undefined;

const NUMERIC = /^[-−+]?\d[\d,.]*\s?[%×]?$/;

/** Columns of figures are aligned right, and an undefined cell is left blank. */
export function markdownTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const show = (cell: Cell): string => (cell ?? '').toLocaleString('en').replaceAll('|', '\\|');
  const body = rows.map((row) => header.map((_, column) => show(row[column])));
  const rule = header.map((_, column) =>
    body.every((row) => row[column] === '' || NUMERIC.test(row[column])) ? '---:' : '---',
  );
  return [header.map(show), rule, ...body].map((row) => `| ${row.join(' | ')} |`).join('\n');
}
