// A spreadsheet runs a CSV cell that starts with a sign, and shows it as text if an apostrophe comes first.
const STARTS_FORMULA = /^\s*[=+@＝＋＠－-]/;
const NEGATIVE_NUMBER = /^-\d+([.,]\d+)?$/;
/** As in `'-' is not allowed`: the next apostrophe that is not inside a word closes the first. */
const QUOTATION = /^'(?:[^']|(?<=\p{L})'(?=\p{L})){1,2000}(?<=\S)'(?![\p{L}\p{N}])/u;

export const mayBeFormula = (cell: string): boolean => STARTS_FORMULA.test(cell) && !NEGATIVE_NUMBER.test(cell);

export const defused = <Cell extends string | number>(cell: Cell): Cell | string =>
  typeof cell === 'string' && mayBeFormula(cell) ? `'${cell}` : cell;

export const undefused = (cell: string): string =>
  cell.startsWith("'") && STARTS_FORMULA.test(cell.slice(1)) && !QUOTATION.test(cell) ? cell.slice(1) : cell;
