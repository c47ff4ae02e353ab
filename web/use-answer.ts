import { useEffect, useState } from 'preact/hooks';
import { call } from './api.js';
import { capitalised, messageOf } from './kit/notices.js';

export interface Answered<Answer> {
  /** The latest answer. It is to an earlier question if `isStale`. */
  readonly answer?: Answer;
  /** Why the present question was refused. */
  readonly error?: string;
  readonly isStale: boolean;
}

interface Question {
  readonly path: string;
  readonly body?: object;
  /** Waits for a pause this long before asking. */
  readonly delayMs?: number;
  /** Asks again when this changes. */
  readonly revision?: unknown;
}

/** Asks whenever the question changes, and drops the request that it replaces. */
export function useAnswer<Answer>(question: Question | undefined): Answered<Answer> {
  const key = JSON.stringify(question);
  const [answered, setAnswered] = useState<{ key: string; answer: Answer }>();
  const [refused, setRefused] = useState<{ key: string; error: string }>();
  useEffect(() => {
    setRefused(undefined);
    if (!question) return setAnswered(undefined);
    const stop = new AbortController();
    const { signal } = stop;
    const timer = setTimeout(() => {
      call<Answer>(question.path, question.body, { signal }).then(
        (answer) => signal.aborted || setAnswered({ key, answer }),
        (error: unknown) => signal.aborted || setRefused({ key, error: capitalised(messageOf(error)) }),
      );
    }, question.delayMs);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [key]);
  if (!question) return { isStale: false };
  const error = refused?.key === key ? refused.error : undefined;
  return { answer: answered?.answer, error, isStale: answered?.key !== key };
}
