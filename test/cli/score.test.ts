import { expect, it, vi } from 'vitest';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

vi.setConfig({ testTimeout: 60_000 });
const { write } = scratchFolder();
const text = 'Lagre filen før du lukker\none two\na b c\n';
const reference = write('reference.txt', text);
const upper = write('upper.txt', text.toUpperCase());
const scores = (args, input?) => JSON.parse(fuge(['score', ...args, '--json'], input).stdout);
const perfect = { bleu: 100, chrf: 100, ter: 0, wer: 0, per: 0 };

it('gives every metric for each file, and significance against the first', () => {
  const [first, second] = scores([reference, upper, '--ref', reference]);
  expect(first).toEqual({ file: reference, ...perfect, nist: expect.closeTo(Math.log2(10)) });
  expect(second).toMatchObject({ file: upper, bleu: 0, ter: 0, wer: 100, p: { ter: 1, wer: expect.closeTo(0.25, 1) } });
});

it('prints a table with intervals', () => {
  const { stdout } = fuge(['score', upper, reference, '--ref', reference, '--confidence']);
  expect(stdout).toMatch(/^File +BLEU +chrF +TER +NIST +WER +PER\n/);
  expect(stdout).toMatch(/reference.txt +100.00 +100.00 +0.00 +3.3219 +0.00 +0.00\n +95% interval .*\n +p /);
});

it('ignores case when asked, and takes several references', () => {
  expect(scores([upper, '--ref', reference, '--lowercase'])[0]).toMatchObject(perfect);
  expect(scores([upper, '--ref', upper, '--ref', reference])[0]).toMatchObject(perfect);
});

it('only a line feed ends a segment', () => {
  const input = 'Lagre filen før du lukker\r\none\rtwo\r\na\u2028b\u0085c';
  expect(scores(['-', '--ref', reference], input)[0]).toMatchObject(perfect);
});

it('refuses unequal line counts, naming both files and counts', () => {
  const short = write('short.txt', 'a\nb\n');
  const { status, stdout, stderr } = fuge(['score', short, '--ref', reference]);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain(`${short} has 2 lines and ${reference} has 3 lines`);
});

it('lets blank lines after the last segment pass, with a warning', () => {
  const { stdout, stderr } = fuge(['score', '-', '--ref', reference, '--json'], `${text}\n \n`);
  expect(JSON.parse(stdout)[0]).toMatchObject(perfect);
  expect(stderr).toContain('ignoring blank lines after line 3');
});

it('refuses empty files, overlong lines and standard input twice', () => {
  const refusal = (status, message) => ({ status, stdout: '', stderr: expect.stringContaining(message) });
  const [empty, long] = [write('empty.txt', ''), write('long.txt', `a\n${'a '.repeat(50_001)}\na\n`)];
  expect(fuge(['score', empty, '--ref', empty])).toEqual(refusal(1, 'empty.txt: has no lines'));
  expect(fuge(['score', long, '--ref', reference])).toEqual(refusal(1, 'long.txt:2: over 50000 words'));
  expect(fuge(['score', '-', '--ref', '-'])).toEqual(refusal(2, 'standard input'));
});

it('warns of decomposed letters, which would lower the score unseen', () => {
  expect(fuge(['score', '-', '--ref', reference], 'a\npa\u030a\nc\n').stderr).toContain(':2: not in Unicode NFC');
});

it('gives the same output on one thread and two', () => {
  const [a, b, c] = [2, 3, 5].map((n) =>
    write(`${n}.txt`, Array.from({ length: 1500 }, (_, k) => `a b c ${k % n}\n`).join('')),
  );
  expect(scores([a, b, '--ref', c, '--threads', '2'])).toEqual(scores([a, b, '--ref', c, '--threads', '1']));
});
