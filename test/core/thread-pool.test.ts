import { expect, it } from 'vitest';
import { DataError } from '../../src/core/errors.js';
import { defineTask } from '../../src/core/task.js';
import { ThreadPool } from '../../src/core/thread-pool.js';
import { scratchFolder } from '../support/files.js';

const workerFile = scratchFolder().write(
  'worker.mjs',
  `import { parentPort, threadId } from 'node:worker_threads';
   parentPort.on('message', ({ input }) => {
     if (input.who) return parentPort.postMessage({ output: threadId });
     if (input === 'die') process.exit(3);
     if (input === 'bad') return parentPort.postMessage({ failure: { kind: 'DataError', message: 'a.txt:2: bad' } });
     setTimeout(() => parentPort.postMessage({ output: input * 2 }), 20 - input);
   });`,
);
const double = defineTask('test/double', (input: number | string) => Number(input) * 2);

it.each([1, 2])('keeps outputs in order on %i threads', async (threads) => {
  const pool = new ThreadPool(threads, { workerFile });
  expect(await pool.map(double, [1, 19, 3, 18])).toEqual([2, 38, 6, 36]);
  expect(await pool.broadcast(double, 4)).toEqual(Array(threads).fill(8));
  await pool.close();
});

it('starts each thread on its own stretch of the inputs', async () => {
  const pool = new ThreadPool(2, { workerFile });
  const who = defineTask<object, number>('test/who', () => 0);
  const threads = await pool.broadcast(who, { who: true });
  const ran = await pool.map(who, Array(400).fill({ who: true }));
  // A thread that is done helps from the far end of the other's stretch.
  [ran.slice(0, 200), ran.slice(200)].forEach((stretch, home) => {
    const isHome = stretch.map((thread) => thread === threads[home]);
    expect(isHome).toEqual(isHome.toSorted().reverse());
  });
  await pool.close();
});

it('passes on bad data as such and goes on working', async () => {
  const pool = new ThreadPool(2, { workerFile });
  await expect(pool.run(double, 'bad')).rejects.toBeInstanceOf(DataError);
  expect(await pool.run(double, 2)).toBe(4);
  await pool.close();
});

it('gives an error, not a hang, when a worker dies', async () => {
  const pool = new ThreadPool(2, { workerFile });
  await expect(pool.map(double, [1, 'die', 2, 3])).rejects.toThrow('a worker thread died with exit code 3');
  await expect(pool.run(double, 1)).rejects.toThrow('died');
  await pool.close();
});
