// Plural forms by CLDR category. The rules are those of the runtime's Intl.
import { languageTag } from '../../language/codes.js';
import type { LanguagePair } from '../units.js';
import { type Piece, type Span, verbatim, writePieces } from './pieces.js';
import { placeholderSignature } from './placeholders.js';

export const CATEGORIES: readonly string[] = ['zero', 'one', 'two', 'few', 'many', 'other'];

export interface Form {
  /** A category, or another selector such as `=0`. */
  readonly label: string;
  readonly pieces: readonly Piece[];
}

interface Plurals {
  readonly categories: readonly string[];
  /** As in Russian, where it is also the form for 21, and French, where it is for 0. */
  readonly oneServesOthers: boolean;
}

const known = new Map<string, Plurals | undefined>();

function pluralsOf(language: string): Plurals | undefined {
  if (!known.has(language)) {
    const tag = /^[a-z]{2,3}(?:-[A-Z]{2}$)?/.exec(languageTag(language))?.[0] ?? 'und';
    const rules = Intl.PluralRules.supportedLocalesOf(tag).length > 0 ? new Intl.PluralRules(tag) : undefined;
    known.set(
      language,
      rules && {
        categories: rules.resolvedOptions().pluralCategories,
        oneServesOthers: [0, 21, 101].some((n) => rules.select(n) === 'one'),
      },
    );
  }
  return known.get(language);
}

/** Whether a form shows all that another does. "One file" does not show the number of "%d files". */
function showsAsMuch(form: Form, other: Form): boolean {
  const shown = ({ pieces }: Form): string =>
    placeholderSignature(writePieces(pieces, verbatim)) + pieces.filter((piece) => typeof piece !== 'string').length;
  return shown(form) === shown(other);
}

/**
 * The forms that the translation needs, each with the source form that it is made from. Those that the source has
 * keep their order, and new ones stand before `other`. Languages with the same categories keep the forms they have.
 */
export function targetForms<F extends Form>(
  forms: readonly F[],
  { from, to }: LanguagePair,
): { label: string; form: F }[] {
  const [source, target] = [pluralsOf(from), pluralsOf(to)];
  const other = forms.find(({ label }) => label === 'other');
  if (!source || !target || !other || from === to) return forms.map((form) => ({ label: form.label, form }));
  const isAlike = String(source.categories.toSorted()) === String(target.categories.toSorted());
  const lacking = CATEGORIES.filter(
    (label) => target.categories.includes(label) && forms.every((form) => form.label !== label),
  );
  const oneGrows = target.oneServesOthers && !source.oneServesOthers;
  return forms.flatMap((form) => {
    const { label } = form;
    if (form === other) return [...(isAlike ? [] : lacking), label].map((label) => ({ label, form }));
    if (source.categories.includes(label) && !target.categories.includes(label)) return [];
    return [{ label, form: label === 'one' && oneGrows && !showsAsMuch(form, other) ? other : form }];
  });
}

/** A branch inside a message. `open` is all that stands between it and the one before, with its label. */
export interface Branch extends Form {
  readonly open: string;
  readonly close: string;
}

/** A choice moves through its sentence like a word, and each of its branches is translated by itself. */
export function choiceOf(open: string, branches: readonly Branch[], close: string): Span {
  const children = branches.flatMap(({ label, open, pieces, close }): Piece[] => [
    { open, close, label, children: pieces, role: 'sealed' },
    { raw: '', role: 'break' },
  ]);
  return { open, close, children, role: 'sealed' };
}

/** The branches for the target language. `reopen` makes the opening of a new one from that of `other`. */
export function targetBranches(
  branches: readonly Branch[],
  languages: LanguagePair,
  reopen: (open: string, label: string) => string,
): Branch[] {
  return targetForms(branches, languages).map(({ label, form }) => {
    const own = branches.find((branch) => branch.label === label);
    return { ...(own ?? { ...form, label, open: reopen(form.open, label) }), pieces: form.pieces };
  });
}
