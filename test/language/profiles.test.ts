import { expect, it } from 'vitest';
import { languageOf, languagesOf, shippedLanguages } from '../../src/language/language.js';
import { checkProfile } from '../../src/language/schema.js';

it.each(shippedLanguages().map((profile) => [profile.code, profile]))(
  'the profile of %s fits the schema',
  (_, profile) => {
    expect(checkProfile(profile, 'profile.json')).toEqual(profile);
  },
);

it('names the file and the place of a fault in a profile', () => {
  const check = (profile: object) => () => checkProfile({ code: 'xx', ...profile }, 'xx.json');
  expect(check({ compounds: { joints: [{ add: 's' }] } })).toThrow(/xx.json.*compounds.joints: the first must/);
  expect(check({ morphology: { spelling: [['(', '']] } })).toThrow(/morphology.spelling.0.0: not a regular/);
  expect(check({ compound: {} })).toThrow(/"compound"/);
});

it("takes a user's sections in place of the package's, and keeps the rest", () => {
  const { source, target } = languagesOf({ from: 'en', to: 'nb-NO' }, [{ code: 'no', functionWords: 'og' }]);
  expect(source).toBe(languageOf('en'));
  expect(target).toEqual({ ...languageOf('nb'), functionWords: 'og' });
});
