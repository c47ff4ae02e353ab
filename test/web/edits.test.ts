import fc from 'fast-check';
import { expect, it } from 'vitest';
import { textOf, typed, withAlternative } from '../../web/translate/edits.js';

it('holds whatever was typed last', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' '), maxLength: 8 });
  fc.assert(
    fc.property(text, fc.array(text, { minLength: 1 }), (base, versions) => {
      expect(textOf(versions.reduce(typed, { base, edits: [] }))).toBe(versions.at(-1));
    }),
  );
});

it('combines typing with alternatives, also one that changes its neighbour', () => {
  let draft = typed({ base: 'Åpne skriverliste nå', edits: [] }, 'Åpne skriverliste straks');
  draft = withAlternative(draft, [0, 4], { text: 'Vis', score: 0 });
  const inPlace = { before: '', after: '', text: '-oversikt' };
  draft = withAlternative(draft, [12, 17], { text: 'oversikt', score: 0, inPlace });
  expect(textOf(draft)).toBe('Vis skriver-oversikt straks');
});
