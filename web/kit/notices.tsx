// All that a page has to say appears in one place, which is always on screen.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useWatched, Watched } from './watched.js';

const NOTE_MS = 6000;

export interface Notice {
  readonly text: string;
  readonly isError?: boolean;
  readonly undo?: () => unknown;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

class Notices extends Watched {
  /** What came of the user's last action. */
  latest: Notice | undefined;
  /** Troubles that last, by name. */
  readonly standing: Map<string, string> = new Map();
  private timer: number | undefined;

  /** A plain note goes by itself. An error, or a note that offers an undo, waits for the next action. */
  show(notice: Notice | undefined): void {
    clearTimeout(this.timer);
    if (notice && !notice.isError && !notice.undo) this.timer = setTimeout(() => this.show(undefined), NOTE_MS);
    this.latest = notice;
    this.changed();
  }

  fail(error: unknown): void {
    this.show({ text: capitalised(messageOf(error)), isError: true });
  }

  /** `undefined` ends the trouble. */
  stand(name: string, text: string | undefined): void {
    if (this.standing.get(name) === text) return;
    if (text === undefined) this.standing.delete(name);
    else this.standing.set(name, text);
    this.changed();
  }
}

export const notices = new Notices();

export interface Action {
  readonly busy: boolean;
  run(work: () => Promise<Notice | string | void>): void;
}

/** For what the user sets off: one at a time, with its outcome as a notice. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const isRunning = useRef(false);
  const run: Action['run'] = async (work) => {
    if (isRunning.current) return;
    setBusy((isRunning.current = true));
    notices.show(undefined);
    try {
      const outcome = await work();
      if (outcome) notices.show(typeof outcome === 'string' ? { text: outcome } : outcome);
    } catch (error) {
      notices.fail(error);
    }
    setBusy((isRunning.current = false));
  };
  return { busy, run };
}

/** Both regions are always there, since a screen reader only notices changes to one that it already knows. */
export function NoticeBoard(): VNode {
  const { latest, standing } = useWatched(notices);
  const action = useAction();
  const undo = (): void => action.run(async () => void (await latest?.undo?.()));
  useEffect(() => {
    const onKeyDown = ({ key, code, altKey }: KeyboardEvent): void => {
      if (altKey && code === 'KeyZ' && latest?.undo) undo();
      else if (key === 'Escape' && latest?.isError) notices.show(undefined);
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [latest]);
  const shown = latest && (
    <p class={latest.isError ? 'error' : 'note'}>
      <span>{latest.text}</span>
      {latest.undo && (
        <button aria-keyshortcuts="Alt+Z" title="Alt+Z" onClick={undo}>
          Undo
        </button>
      )}
      <button class="plain" aria-label="Dismiss" onClick={() => notices.show(undefined)}>
        ×
      </button>
    </p>
  );
  return (
    <aside class="notices" aria-label="Messages">
      <div role="alert">
        {Array.from(standing.values(), (text) => (
          <p class="error">{text}</p>
        ))}
        {latest?.isError && shown}
      </div>
      <div role="status">{!latest?.isError && shown}</div>
    </aside>
  );
}
