// A term list under review, and the calls that fill and export it.
import { call, send, type ModelSummary, type TermChoice, type TermList, type TermResult } from '../api.js';

/** Under the server's limit, and large, since the terms of one call are made consistent with each other. */
const CHARACTERS_PER_CALL = 10_000;
/** A longer cell is no term. It is listed with no candidates. */
const MAX_TERM_CHARACTERS = 500;

export type Row = TermResult & Required<TermChoice>;

export interface Sheet extends TermList {
  readonly file: File;
  /** The model that it was opened with, whichever is chosen later. */
  readonly model: ModelSummary;
}

export const confidenceOf = ({ candidates }: TermResult): number => candidates[0]?.confidence ?? 0;

function formOf(file: File, fields: Readonly<Record<string, string>>): FormData {
  const form = new FormData();
  form.set('file', file);
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return form;
}

export async function openSheet(chosen: File, model: ModelSummary, column?: string): Promise<Sheet> {
  // A copy, because a browser refuses to read a file again once it has changed on disk.
  const file = new File([await chosen.arrayBuffer()], chosen.name);
  const list = await call<TermList>('api/term-sheet', formOf(file, { model: model.name, ...(column && { column }) }));
  return { ...list, file, model };
}

/** A row for each distinct term, the least confident first. */
export async function translateSheet(sheet: Sheet, onProgress: (share: number) => void): Promise<Row[]> {
  const distinct = [...new Set(sheet.terms)].filter(Boolean);
  if (distinct.length === 0) throw new Error(`${sheet.file.name} has no terms`);
  const terms = distinct.filter(({ length }) => length <= MAX_TERM_CHARACTERS);
  const results: TermResult[] = distinct.flatMap((term) =>
    term.length > MAX_TERM_CHARACTERS ? { term, candidates: [], unknown: [] } : [],
  );
  for (let start = 0, end = 0; start < terms.length; start = end) {
    for (let size = 0; end < terms.length && size < CHARACTERS_PER_CALL; end++) size += terms[end].length + 1;
    onProgress(start / terms.length);
    const body = { model: sheet.model.name, terms: terms.slice(start, end) };
    const answers = await call<TermResult[]>('api/terms', body);
    results.push(...answers.map((answer, index) => ({ ...answer, term: body.terms[index] })));
  }
  return results
    .map((result) => ({ ...result, text: result.candidates[0]?.text ?? '', reviewed: false }))
    .sort((a, b) => confidenceOf(a) - confidenceOf(b));
}

/** Has the browser save the file, and returns its name. */
export async function exportSheet(
  { file, model, column }: Sheet,
  rows: readonly Row[],
  format: string,
): Promise<string> {
  const choices = JSON.stringify(rows.map(({ term, text, reviewed }): TermChoice => ({ term, text, reviewed })));
  const form = formOf(file, { model: model.name, column: String(column), format, choices });
  const response = await send('api/term-sheet/export', form);
  const link = document.createElement('a');
  link.download = decodeURIComponent(
    response.headers.get('content-disposition')?.split("UTF-8''")[1] ?? `terms.${format}`,
  );
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return link.download;
}
