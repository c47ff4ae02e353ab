// The candidates as further columns of the user's sheet.
import type { Additions } from '../formats/term-sheet.js';
import type { TermCandidate, TermTranslation } from './term.js';

export const describeParts = ({ parts }: TermCandidate): string =>
  parts.map(({ source, target }) => `${source} → ${target}`).join('; ');

/** The best candidate in full, and the others with their confidence. */
export function additionsOf(translations: readonly TermTranslation[], top: number): Additions {
  const ranks = Array.from({ length: top - 1 }, (_, at) => at + 2);
  const headings = [
    ...['translation', 'confidence', 'origin', 'parts', 'examples', 'unknown words'],
    ...ranks.flatMap((rank) => [`translation ${rank}`, `confidence ${rank}`]),
  ];
  const cells = translations.map(({ candidates: [best, ...others], unknown }) => {
    if (!best) return [];
    const examples = new Set(best.examples.map(({ source, target }) => `${source} → ${target}`));
    return [
      ...[best.text, best.confidence, best.origin, describeParts(best), [...examples].join(' | '), unknown.join(' ')],
      ...others.flatMap(({ text, confidence }) => [text, confidence]),
    ];
  });
  const asTerm = (candidate: TermCandidate): { text: string; notes: string[] } => ({
    text: candidate.text,
    notes: [`confidence ${candidate.confidence}; origin: ${candidate.origin}; ${describeParts(candidate)}`],
  });
  return { headings, cells, translations: translations.map(({ candidates }) => candidates.map(asTerm)) };
}
