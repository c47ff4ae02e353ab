// The candidates as further columns of the user's sheet.
import { describeFact } from '../formats/termbase/entry.js';
import { cellText } from '../formats/termbase/fields.js';
import type { TermSheet } from '../formats/termbase/sheet.js';
import type { TermToWrite } from '../formats/termbase/tbx.js';
import type { Additions } from '../formats/termbase/write-sheet.js';
import type { TermCandidate, TermOptions, TermTranslation } from './term.js';

/** All that the sheet tells beside its terms. */
export function cluesOf({ entries }: TermSheet): Pick<TermOptions, 'known' | 'clues'> {
  const known = entries.filter(
    ({ draft, status, doNotTranslate }) => !draft && status !== 'forbidden' && !doNotTranslate,
  );
  return {
    known: known.map(({ source, target }) => ({ source, target })),
    clues: entries.map(({ definition, context, subject, hints }) => ({
      context: [definition, context, subject].filter(Boolean).join(' '),
      hints: hints.map(({ text }) => text),
    })),
  };
}

export const describeParts = ({ parts }: TermCandidate): string =>
  parts.map(({ source, target }) => `${source} → ${target}`).join('; ');

function draftOf(candidate: TermCandidate): TermToWrite {
  const { text, confidence, origin, gender, forms } = candidate;
  const notes = [`confidence ${confidence}; origin: ${origin}; ${describeParts(candidate)}`];
  return { text, gender, forms, notes, draft: true };
}

/**
 * The best candidate in full, and the others with their confidence. `suggested` repeats what Fuge put under
 * `translation`, which is how a later run tells its own drafts from what a person has written over them.
 */
export function additionsOf(sheet: TermSheet, translations: readonly TermTranslation[], top: number): Additions {
  const ranks = Array.from({ length: top - 1 }, (_, at) => at + 2);
  const headings = [
    ...['translation', 'confidence', 'origin', 'parts', 'examples', 'unknown words'],
    ...ranks.flatMap((rank) => [`translation ${rank}`, `confidence ${rank}`]),
    ...['suggested', 'suggested gender', 'suggested forms'],
  ];
  const written = sheet.header?.cells.findLastIndex((cell) => cell.trim().toLowerCase() === 'translation');
  const cells = translations.map(({ candidates: [best, ...others], unknown }, row) => {
    if (!best) return [];
    const { target, draft } = sheet.entries[row];
    const isOpen = target === '' || draft;
    const examples = new Set(best.examples.map(({ source, target }) => `${source} → ${target}`));
    return [
      isOpen ? best.text : cellText(sheet.rows[row], written) || target,
      ...[best.confidence, best.origin, describeParts(best), [...examples].join(' | '), unknown.join(' ')],
      ...ranks.flatMap((rank) => [others[rank - 2]?.text ?? '', others[rank - 2]?.confidence ?? '']),
      ...[isOpen ? best.text : '', describeFact('gender', best), describeFact('forms', best)],
    ];
  });
  const drafts = translations.map(({ candidates }, row) => {
    const { target, draft, status, doNotTranslate } = sheet.entries[row];
    return (target === '' || draft || status === 'forbidden') && !doNotTranslate ? candidates.map(draftOf) : [];
  });
  return { headings, cells, translations: drafts };
}
