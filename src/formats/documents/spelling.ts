import { decodeHTML } from 'entities/decode';

export const CHARACTER_REFERENCE = /&(?:#\d{1,8}|#[xX][\da-fA-F]{1,6}|[a-zA-Z][a-zA-Z\d]{1,31});/g;

/** The characters beyond ASCII that a text spells as references, such as `&nbsp;`, so that its translation can too. */
export function referencesIn(source: string): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const reference of source.match(CHARACTER_REFERENCE) ?? []) {
    const character = decodeHTML(reference);
    if (/^\P{ASCII}$/u.test(character)) spellings.set(character, reference);
  }
  return spellings;
}
