import type { VNode } from 'preact';
import { useCallback, useMemo, useState } from 'preact/hooks';
import {
  call,
  download,
  formOf,
  teach,
  type SheetPreview,
  type TermChoice,
  type TermList,
  type TermResult,
  type ViewProps,
} from '../api.js';
import { useDraft, useDrafts } from '../kit/drafts.js';
import { useAction } from '../kit/notices.js';
import { count, Fault, FileWarnings, Menu } from '../kit/parts.js';
import { DropView, useDesk, type Job } from '../review/desk.js';
import { useSuggestions } from '../review/suggestions.js';
import { TermChoices, type Choice } from './choices.js';
import { LayoutChooser, type Layout } from './layout-chooser.js';
import { TermReview } from './term-review.js';

const FORMATS = { xlsx: 'XLSX', csv: 'CSV', tsv: 'TSV', tbx: 'TBX' };
/** Under the server's limit, and large, since the terms of one call are made consistent with each other. */
const CHARACTERS_PER_CALL = 10_000;
/** A longer cell is no term. It is listed with no candidates. */
const MAX_TERM_CHARACTERS = 500;

type Sheet = Job<TermList & { readonly layout: Layout }>;

function SheetReview({
  job,
  server,
  revision,
  onLearned,
  onLayout,
}: ViewProps & { job: Sheet; onLayout: () => void }): VNode {
  const { file, model, listing } = job;
  const { id, rows } = listing;
  const texts = useMemo(() => rows.map(({ term }) => (term.length > MAX_TERM_CHARACTERS ? '' : term)), [rows]);
  const made = useDrafts<Choice>(id);
  const fetch = (wanted: readonly number[]): Promise<TermResult[]> =>
    call('api/terms', {
      model: model.name,
      terms: wanted.map((row) => texts[row]),
      contexts: wanted.map((row) => [rows[row].facts.definition, rows[row].facts.context].join(' ').trim()),
      known: choices.decidedFor(wanted),
    });
  // Each decision re-ranks the rows on screen.
  const state = `${revision} ${made.changes}`;
  const suggestions = useSuggestions({ id, texts, fetch, charactersPerCall: CHARACTERS_PER_CALL }, state);
  const choices = new TermChoices(rows, made, suggestions);
  const onShown = useCallback(
    (shown: readonly number[]) => suggestions.show(shown.filter((row) => !made.get(row))),
    [suggestions, state],
  );
  const [format, setFormat] = useDraft(`${id} format`, listing.format === 'lines' ? 'csv' : (listing.format as string));
  const [withGuesses, setWithGuesses] = useDraft('export guesses', false);
  const action = useAction();

  const exportSheet = (): void =>
    action.run(async () => {
      if (withGuesses) await suggestions.complete();
      const chosen = rows.flatMap(({ term }, row): TermChoice[] => {
        const { text, reviewed, gender, status } = choices.of(row);
        const isWanted = choices.made.get(row) !== undefined || (withGuesses && !reviewed && text !== '');
        return isWanted ? [{ row, term, text, reviewed, gender, status }] : [];
      });
      const fields = { file, model: model.name, ...listing.layout, format, choices: JSON.stringify(chosen) };
      return `Exported ${await download('api/term-sheet/export', formOf(fields))}.`;
    });
  const saveTerms = (): void =>
    action.run(async () => {
      const entries = choices.accepted().map((row) => ({
        ...choices.factsOf(row),
        kind: 'term' as const,
        source: rows[row].term,
        target: choices.of(row).text,
      }));
      if (entries.length === 0) throw new Error('no term has been reviewed yet');
      const takeBack = await teach(model.name, entries);
      onLearned();
      return {
        text: `${count(entries.length, 'term')} saved to ${model.name}, and in use now.`,
        undo: () => takeBack().then(onLearned),
      };
    });
  const buttons = (
    <>
      {server.suggestions && <button onClick={saveTerms}>Save reviewed as terms</button>}
      <Menu label="Export format" options={FORMATS} value={format} onValue={setFormat} />
      <button class="primary" onClick={exportSheet}>
        {action.busy ? 'Working…' : 'Export'}
      </button>
    </>
  );
  return (
    <TermReview
      id={id}
      title={`${file.name} (${model.name})`}
      languages={model}
      choices={choices}
      buttons={buttons}
      onShown={onShown}
    >
      <div class="row">
        {listing.format !== 'tbx' && (
          <button
            onClick={onLayout}
          >{`Terms in: ${[listing.sheet, listing.columns[listing.column - 1]].filter(Boolean).join(', ')}…`}</button>
        )}
        <label class="hint">
          <input
            type="checkbox"
            checked={withGuesses}
            onChange={(event) => setWithGuesses(event.currentTarget.checked)}
          />{' '}
          Export the best guess for the other rows, marked “not reviewed”
        </label>
      </div>
      <FileWarnings warnings={listing.warnings} />
      <Fault text={suggestions.error} />
    </TermReview>
  );
}

interface Question extends Pick<Sheet, 'file' | 'model'> {
  readonly sheets: readonly SheetPreview[];
  readonly initial: Layout;
}

export function TermsView(props: ViewProps): VNode {
  const desk = useDesk<Sheet['listing']>('terms');
  const [question, setQuestion] = useState<Question>();
  const action = useAction();
  const { job } = desk;

  const open = async ({ file, model }: Pick<Sheet, 'file' | 'model'>, layout: Layout): Promise<void> => {
    const listing = await call<TermList>('api/term-sheet', formOf({ file, model: model.name, ...layout }));
    if (!listing.terms.some(Boolean)) throw new Error(`${file.name} has no terms`);
    const place =
      listing.columns.length > 1
        ? `${[listing.sheet, listing.columns[listing.column - 1]].filter(Boolean).join(', ')}; `
        : '';
    await desk.open({ file, model, listing: { ...listing, layout } }, `${file.name} (${place}${model.name})`);
    setQuestion(undefined);
  };
  const ask = async ({ file, model }: Pick<Sheet, 'file' | 'model'>, initial: Layout): Promise<void> => {
    const sheets = await call<SheetPreview[]>('api/term-sheet/preview', formOf({ file }));
    if (!sheets.some(({ rows }) => rows.length > 0)) throw new Error(`${file.name} is empty`);
    setQuestion({ file, model, sheets, initial });
  };
  const onFile = (file: File): Promise<void> => {
    const source = { file, model: props.model };
    return open(source, {}).catch((error: unknown) => ask(source, {}).catch(() => Promise.reject(error)));
  };
  const askAgain = ({ listing: { sheet = '', header, column }, ...source }: Sheet): void =>
    action.run(() => ask(source, { sheet, header: String(header), column: String(column) }));

  return (
    <DropView
      title="Drop a term list here, or choose a file"
      hint={`XLSX, CSV, TSV, TBX or a term on each line, in ${props.model.fromName}`}
      extensions={['.xlsx', '.csv', '.tsv', '.tbx', '.txt']}
      desk={desk}
      onFile={onFile}
    >
      {question ? (
        <LayoutChooser
          key={question}
          name={question.file.name}
          sheets={question.sheets}
          initial={question.initial}
          onChoose={(layout) => action.run(() => open(question, layout))}
          onCancel={() => setQuestion(undefined)}
        />
      ) : (
        job && <SheetReview key={job.listing.id} {...props} job={job} onLayout={() => askAgain(job)} />
      )}
    </DropView>
  );
}
