import { describe, expect, it } from 'vitest';
import { parseTemplate } from '../../src/transfer/pattern.js';
import { profileRules, readRules } from '../../src/transfer/rules.js';
import { INNER_HYPHEN } from '../../src/text/marks.js';
import { scratchFolder } from '../support/files.js';

const { write } = scratchFolder();
const PAIR = { from: 'nb', to: 'en' };
const phrase = (match: unknown, written: unknown) => JSON.stringify({ phrases: [{ match, write: written }] });

describe('templates', () => {
  it.each([
    ['2 of 1', [1, 'of', 0]],
    ['12', [0, '+', 1]],
    ['1-2', [0, INNER_HYPHEN, 1]],
    ["1's 2", [0, "'s", 1]],
    ['un1', ['un', '+', 0]],
  ])('reads %s', (text, expected) => {
    const { pieces } = parseTemplate(text, 1, 2);
    expect(
      pieces.flatMap((piece) => [...(piece.closed ? ['+'] : []), 'slot' in piece ? piece.slot : piece.word]),
    ).toEqual(expected);
  });
});

describe('rule files', () => {
  it('finds the rules of a pair under any of its codes, and no others', () => {
    const names = (from: string, to: string) => profileRules({ from, to }).phrases.map(({ name }) => name);
    expect(names('isl', 'en-GB')).toContain('suffixed article');
    expect(names('is', 'de')).not.toContain('suffixed article');
    expect(names('../is', 'fi')).toEqual([]);
  });

  it('reads a file that Windows saved', async () => {
    const file = write('utf16.json', Buffer.from(`\uFEFF${phrase(['på', 'NOUN'], 'on 2')}\r\n`, 'utf16le'));
    expect((await readRules([file], PAIR)).phrases[0].match[0].words).toEqual(['på']);
  });

  it.each([
    ['{', /bad\.json: .*JSON/],
    ['[]', /must be an object/],
    ['{"phrase": []}', /unknown section "phrase"/],
    ['{"to": "de"}', /rule out nb to en/],
    [phrase(['Noun'], '1'), /"phrases", rule 1: .*found "Noun"/],
    [phrase(['NOUN'], '1 2'), /uses slot 2, but only 1/],
    [phrase(['NOUN|Plur'], '1'), /found "Plur"/],
    [phrase(['NOUN|Case=@2'], '1'), /slot that is not matched/],
    [phrase(['NOUN'], '1[Number=Plur'), /cannot read/],
    [phrase(['NOUN'], ''), /must write something/],
    [phrase(['NOUN'], { 1: -1 }), /number above 0/],
    [phrase(undefined, '1'), /"match" must be/],
    ['{"compounds": [{"match": ["NOUN"], "write": "1"}]}', /1 conditions; expected 2/],
    ['{"words": {"på|PREP": "on"}}', /part of speech.*"PREP"/],
    ['{"derivations": [{"word": "ADJ", "base": ["(", ""], "match": "ADJ", "write": "1"}]}', /regular expression/],
  ])('refuses %s', async (content, message) => {
    await expect(readRules([write('bad.json', content)], PAIR)).rejects.toThrow(message);
  });
});
