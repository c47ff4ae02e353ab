import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { call, type Entry } from '../api.js';
import { useAction, useAnswer } from '../hooks.js';
import { Card, count, Messages, tagOf, type ViewProps } from '../parts.js';

const MOST_SHOWN = 50;

/** What the model has been taught, newest first, so that a slip can be taken back. */
export function Lessons({ model, server, revision, onLearned, shown }: ViewProps & { shown: boolean }): VNode {
  const path = `api/corrections?model=${encodeURIComponent(model.name)}`;
  const { answer: entries = [], error } = useAnswer<Entry[]>(shown ? { path, revision } : undefined);
  const action = useAction();
  const summary = useRef<HTMLParagraphElement>(null);
  const forget = (entry: Entry): void =>
    action.run(async () => {
      await call(path, { entries: [entry] }, { method: 'DELETE' });
      summary.current?.focus();
      onLearned();
      return `Forgot “${entry.source}”.`;
    });
  const terms = entries.filter(({ kind }) => kind === 'term').length;
  return (
    <Card title="Learned since training">
      <p class="hint" ref={summary} tabIndex={-1}>
        {count(entries.length - terms, 'correction')} and {count(terms, 'term')}.
        {entries.length > MOST_SHOWN && ` These are the latest ${MOST_SHOWN}.`}
      </p>
      <ul class="lessons">
        {entries
          .slice(-MOST_SHOWN)
          .reverse()
          .map((entry) => (
            <li key={`${entry.kind} ${entry.source}`}>
              <div>
                <div class="hint" lang={tagOf(model.from)}>
                  {entry.source}
                </div>
                <div lang={tagOf(model.to)}>{entry.target}</div>
              </div>
              {server.suggestions && (
                <button aria-label={`Forget ${entry.source}`} onClick={() => forget(entry)}>
                  Forget
                </button>
              )}
            </li>
          ))}
      </ul>
      <Messages note={action.note} error={error ?? action.error} />
    </Card>
  );
}
