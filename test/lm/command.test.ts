import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fuge } from '../support/cli.js';
import { linesOf, scratchFolder } from '../support/files.js';

const { path, write } = scratchFolder();
const text = write('text.txt', 'a b\na\n');

describe('fuge lm', () => {
  it('writes the same model to a gzipped file and to standard output, and scores with it', () => {
    const written = fuge(['lm', text, '--order', '2', '--out', path('m.arpa.gz')]);
    expect(written).toMatchObject({ status: 0, stdout: '' });
    expect(written.stderr.match(/warning/g)).toHaveLength(1);
    const printed = fuge(['lm', '-', '--order', '2', '--quiet'], 'a  b\r\na');
    expect(printed).toMatchObject({ stdout: `${linesOf(path('m.arpa.gz')).join('\n')}\n`, stderr: '' });
    const scored = fuge(['lm', '--arpa', path('m.arpa.gz'), '--perplexity', '-', '--json'], 'a b\n');
    const perplexity = ((5 / 8) * (3 / 8) * (11 / 16)) ** (-1 / 3);
    expect(JSON.parse(scored.stdout)).toMatchObject({
      tokens: 3,
      unknown: 0,
      perplexity: expect.closeTo(perplexity, 5),
    });
  });

  it('estimates and scores in one run, without learning the scored words', () => {
    const { stdout } = fuge(['lm', text, '--order', '2', '--perplexity', '-'], 'z\n');
    // p(<unk> | <s>) is 1/16 and p(</s>) is 3/8.
    expect(stdout).toContain('Perplexity: 6.532\n');
    expect(stdout).toContain('Unknown words: 1\n');
  });

  it('warns of text that may not mean what its author thinks', () => {
    const { stdout, stderr } = fuge(['lm', '-', '--order', '1'], '<s> 5\u00a0kg\n\n');
    expect(stdout).toContain('ngram 1=5\n');
    expect(stderr).toContain('<s> counts as an ordinary word');
    expect(stderr).toContain('"5\u00a0kg" counts as one');
    expect(stderr).toContain('empty lines count as sentences, and it has 1');
  });

  it('refuses an empty text and writes nothing', () => {
    const result = fuge(['lm', write('empty.txt', '\n'), '--out', path('none.arpa')]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('empty.txt: there are no words') });
    expect(existsSync(path('none.arpa'))).toBe(false);
  });

  it.each([[[]], [[text, '--order', '0']], [[text, '--arpa', text]], [['--arpa', text]]])(
    'exits with 2 on bad usage (%#)',
    (args) => {
      expect(fuge(['lm', ...args]).status).toBe(2);
    },
  );
});
