// What the model has been taught since training, newest first.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { download, teach, type Entry, type ViewProps } from '../api.js';
import { useDraft } from '../kit/drafts.js';
import { useAction } from '../kit/notices.js';
import { matcherOf, pageAround, Pager, SearchField } from '../kit/pager.js';
import { count, Fault, Menu } from '../kit/parts.js';
import { useAnswer } from '../use-answer.js';
import { EntryRow, keyOf } from './entry-row.js';

const KINDS = { '': 'Corrections and terms', correction: 'Corrections', term: 'Terms' };
const FORMATS = { tmx: 'TMX', tsv: 'TSV', tbx: 'TBX', xliff: 'XLIFF', po: 'PO' };

/** A forgotten entry keeps its row, so that it can be restored and no other row slides under the pointer. */
interface Forgotten {
  readonly entry: Entry;
  /** Among all rows, oldest first. */
  readonly place: number;
}

function rowsOf(entries: readonly Entry[], forgotten: readonly Forgotten[]): Entry[] {
  const present = new Set(entries.map(keyOf));
  const rows = [...entries];
  for (const { entry, place } of forgotten.toSorted((a, b) => a.place - b.place))
    if (!present.has(keyOf(entry))) rows.splice(place, 0, entry);
  return rows;
}

export function LearnedView({ model, server, revision, shown, onLearned }: ViewProps): VNode {
  const query = `?model=${encodeURIComponent(model.name)}`;
  const { answer, error, isStale } = useAnswer<Entry[]>(
    shown ? { path: `api/corrections${query}`, revision } : undefined,
  );
  const [forgotten, setForgotten] = useDraft<Forgotten[]>(`forgotten ${model.name}`, []);
  const [search, setSearch] = useDraft('learned search', '');
  const [kind, setKind] = useDraft('learned kind', '');
  const [format, setFormat] = useDraft('learned format', 'tmx');
  const [place, setPlace] = useState(0);
  const action = useAction();

  const entries = useMemo(() => new Set(answer), [answer]);
  const rows = useMemo(() => rowsOf(answer ?? [], forgotten), [answer, forgotten]);
  const listed = useMemo(() => {
    const matches = matcherOf(search);
    return rows
      .filter((entry) => (!kind || entry.kind === kind) && matches(`${entry.source}\n${entry.target}`))
      .reverse();
  }, [rows, search, kind]);
  const terms = answer?.filter((entry) => entry.kind === 'term').length ?? 0;

  const change = async (
    add: Entry[],
    remove: Entry[],
    text: string,
  ): Promise<{ text: string; undo: () => unknown }> => {
    const takeBack = await teach(model.name, add, remove);
    onLearned();
    return { text, undo: () => takeBack().then(onLearned) };
  };
  const forget = (entry: Entry): void =>
    action.run(() => {
      const others = forgotten.filter((own) => keyOf(own.entry) !== keyOf(entry));
      setForgotten([...others, { entry, place: rows.indexOf(entry) }]);
      return change([], [entry], `Forgot “${entry.source}”.`);
    });
  const exportAll = (): void =>
    action.run(
      async () =>
        `Exported ${await download(`api/corrections/export${query}&format=${format}${kind && `&kind=${kind}`}`)}.`,
    );
  const narrow = (set: (value: string) => void) => (value: string) => {
    set(value);
    setPlace(0);
  };

  return (
    <section class="card review" aria-label="Learned since training">
      <div class="row">
        <div class="grow">
          <h2>Learned since training</h2>
          <p class="hint">
            {answer ? `${count(answer.length - terms, 'correction')} and ${count(terms, 'term')}` : 'Loading…'}
          </p>
        </div>
        {rows.length > entries.size && <button onClick={() => setForgotten([])}>Clear the forgotten</button>}
        <Menu label="Export format" options={FORMATS} value={format} onValue={setFormat} />
        <button class="primary" disabled={entries.size === 0} onClick={exportAll}>
          Export
        </button>
      </div>
      <div class="row tools">
        <SearchField value={search} onValue={narrow(setSearch)} />
        <Menu label="Show" options={KINDS} value={kind} onValue={narrow(setKind)} />
        <Pager place={place} size={listed.length} onPlace={setPlace} />
      </div>
      <Fault text={error} />
      <ul class="lessons" aria-busy={isStale}>
        {listed.slice(...pageAround(place, listed.length)).map((entry) => (
          <EntryRow
            key={keyOf(entry)}
            entry={entry}
            model={model}
            isForgotten={!entries.has(entry)}
            mayChange={server.suggestions}
            onForget={() => forget(entry)}
            onRestore={() => action.run(() => change([entry], [], `Restored “${entry.source}”.`))}
            onSave={(edited) => change([edited], [entry], `Saved “${edited.source}”.`)}
          />
        ))}
      </ul>
    </section>
  );
}
