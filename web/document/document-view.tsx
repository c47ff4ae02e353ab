import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { call, download, formOf, teach, type SegmentList, type SegmentTranslation, type ViewProps } from '../api.js';
import { useDraft, useDrafts } from '../kit/drafts.js';
import { capitalised, messageOf, useAction } from '../kit/notices.js';
import { count, Fault, FileWarnings } from '../kit/parts.js';
import { DropView, useDesk, type Job } from '../review/desk.js';
import { Loading, useRows } from '../review/rows.js';
import { useSuggestions } from '../review/suggestions.js';
import { SegmentChoices, type Choice } from './choices.js';
import { SegmentLine } from './segment-row.js';

/** Small, so that the rows below follow a lesson at once. */
const CHARACTERS_PER_CALL = 3000;
/** The server takes no longer segment. One that is longer gets no draft, and teaches nothing. */
const MAX_CHARACTERS = 10_000;

/** Teaches the model each confirmed segment. What is still untaught is among the drafts, and so outlives a reload. */
function useTeaching(choices: SegmentChoices, model: string, { server, onLearned }: ViewProps): string | undefined {
  const isBusy = useRef(false);
  const [fault, setFault] = useState<{ lessons: string; text: string }>();
  useEffect(() => {
    const untaught = isBusy.current || !server.suggestions ? [] : choices.untaught();
    const lessons = JSON.stringify(untaught);
    if (untaught.length === 0 || lessons === fault?.lessons) return;
    isBusy.current = true;
    const entries = untaught
      .map(([row, target]) => ({ kind: 'correction' as const, source: choices.segments[row].source, target }))
      .filter(({ source, target }) => Math.max(source.length, target.length) <= MAX_CHARACTERS);
    const done = (): void => {
      for (const [row, taught] of untaught) if (choices.made.get(row)) choices.change(row, { taught });
      setFault(undefined);
      onLearned();
    };
    teach(model, entries)
      .finally(() => (isBusy.current = false))
      .then(done, (error: unknown) => setFault({ lessons, text: `Not learned: ${messageOf(error)}` }));
  });
  return fault && capitalised(fault.text);
}

function DocumentReview({ job: { file, model, listing }, ...props }: ViewProps & { job: Job<SegmentList> }): VNode {
  const { id, segments } = listing;
  const texts = useMemo(() => segments.map(({ source }) => (source.length > MAX_CHARACTERS ? '' : source)), [segments]);
  const all = useMemo(() => [...segments.keys()], [segments]);
  const fetch = (wanted: readonly number[]): Promise<SegmentTranslation[]> =>
    call('api/document/drafts', { model: model.name, segments: wanted.map((row) => texts[row]) });
  const suggestions = useSuggestions({ id, texts, fetch, charactersPerCall: CHARACTERS_PER_CALL }, props.revision);
  const choices = new SegmentChoices(segments, useDrafts<Choice>(id), suggestions);
  const notLearned = useTeaching(choices, model.name, props);
  const [withDrafts, setWithDrafts] = useDraft('download drafts', true);
  const [button, action] = [useRef<HTMLButtonElement>(null), useAction()];
  const isOpen = (row: number): boolean => !choices.of(row).isConfirmed;
  const rows = useRows({
    id,
    rows: all,
    filters: {
      'All segments': () => true,
      'Not confirmed': isOpen,
      'Needs a look': (row) => choices.needsLook(row),
      'With warnings': (row) => isOpen(row) && Boolean(suggestions.get(row)?.warnings?.length),
      Confirmed: (row) => !isOpen(row),
    },
    textOf: (row) => [segments[row].key, segments[row].source, choices.of(row).text].join('\n'),
    revision: suggestions.loaded,
    onEnd: () => button.current?.focus(),
  });
  const unsettled = rows.upcoming.filter((row) => choices.made.get(row) === undefined);
  useEffect(() => suggestions.show(unsettled), [suggestions, props.revision, unsettled.join()]);

  const save = (): void =>
    action.run(async () => {
      // Rows that were never on screen still have the drafts from before the lessons.
      if (withDrafts) suggestions.show(all.filter((row) => choices.made.get(row) === undefined));
      if (withDrafts) await suggestions.complete();
      const translations = JSON.stringify(all.map((row) => choices.translationOf(row, withDrafts)));
      return `Downloaded ${await download('api/document/export', formOf({ file, model: model.name, translations }))}.`;
    });
  const confirmed = choices.made.entries().filter(([, { isConfirmed }]) => isConfirmed).length;
  return (
    <section class="card review" aria-label="Review">
      <div class="row">
        <div class="grow">
          <h2>{`${file.name} (${model.name})`}</h2>
          <p class="hint tally">{`${confirmed.toLocaleString('en')} of ${count(all.length, 'segment')} confirmed`}</p>
        </div>
        <label class="hint">
          <input
            type="checkbox"
            checked={withDrafts}
            onChange={(event) => setWithDrafts(event.currentTarget.checked)}
          />{' '}
          With drafts for the rest
        </label>
        <button class="primary" ref={button} onClick={save}>
          {action.busy ? 'Working…' : 'Download'}
        </button>
      </div>
      <FileWarnings warnings={listing.warnings} />
      <Fault text={suggestions.error ?? notLearned} />
      {rows.tools}
      <Loading loaded={suggestions.loaded} size={all.length} />
      <p class="hint keys">
        <kbd>Enter</kbd> confirms{props.server.suggestions && ', teaches the model'} and moves on. <kbd>Alt</kbd>+
        <kbd>↓</kbd> and <kbd>Alt</kbd>+<kbd>↑</kbd> move without confirming.
      </p>
      {rows.list('Segments', (row, handle) => (
        <SegmentLine
          key={row}
          row={row}
          choices={choices}
          languages={model}
          handle={handle}
          isStale={suggestions.isStale(row)}
        />
      ))}
    </section>
  );
}

export function DocumentView(props: ViewProps): VNode {
  const desk = useDesk<SegmentList>('documents');
  const { model, server } = props;
  const onFile = async (file: File): Promise<void> => {
    const listing = await call<SegmentList>('api/document', formOf({ file, model: model.name }));
    if (listing.segments.length === 0) throw new Error(`${file.name} has nothing left to translate`);
    await desk.open({ file, model, listing }, `${file.name} (${model.name})`);
  };
  return (
    <DropView
      title="Drop a document here, or choose a file"
      hint={`Word, HTML, Markdown, subtitles, XLIFF, PO or an app’s resource file, in ${model.fromName}`}
      extensions={server.supportedFilesFormat}
      desk={desk}
      onFile={onFile}
    >
      {desk.job && <DocumentReview key={desk.job.listing.id} {...props} job={desk.job} />}
    </DropView>
  );
}
