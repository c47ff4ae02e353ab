import { useEffect, useState } from 'preact/hooks';
import { call, messageOf } from './api.js';

export interface Answered<Answer> {
  /** The latest answer, kept while the next is awaited. */
  readonly answer?: Answer;
  readonly error?: string;
  readonly pending: boolean;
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
  const [state, setState] = useState<{ key?: string; answer?: Answer; error?: string }>({});
  useEffect(() => {
    if (!question) return setState({});
    const stop = new AbortController();
    const settle = (outcome: typeof state): void => {
      if (!stop.signal.aborted) setState({ key, ...outcome });
    };
    const timer = setTimeout(() => {
      call<Answer>(question.path, question.body, { signal: stop.signal }).then(
        (answer) => settle({ answer }),
        (error: unknown) => settle({ error: messageOf(error) }),
      );
    }, question.delayMs);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [key]);
  return question ? { answer: state.answer, error: state.error, pending: state.key !== key } : { pending: false };
}

export interface Action {
  readonly busy: boolean;
  readonly error?: string;
  /** What the last action said of its success. */
  readonly note?: string;
  run(work: () => Promise<string | undefined>): void;
}

/** For what the user sets off: saving, exporting. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  const run: Action['run'] = (work) => {
    setState({ busy: true });
    work().then(
      (note) => setState({ busy: false, note }),
      (error: unknown) => setState({ busy: false, error: messageOf(error) }),
    );
  };
  return { ...state, run };
}
