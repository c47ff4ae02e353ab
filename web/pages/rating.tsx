// The page that raters get. It works from a file, and saves their answers as JSON.
import { render, type VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { NOT_UNDERSTOOD, SCALES, type ScaleName, type Survey } from '../../src/experiment/rating/scales.js';
import { Random } from '../../src/core/random.js';
import { Drafts, useDraft, useDrafts } from '../kit/drafts.js';
import { saveFile } from '../kit/hand-over.js';
import { NoticeBoard, notices, useAction } from '../kit/notices.js';
import { count, tagOf } from '../kit/parts.js';
import { pageData, pageRoot } from './embedded.js';

type Answer = { readonly item: number; readonly comment?: string } & { readonly [Scale in ScaleName]?: number };

interface SavedAnswers {
  readonly survey?: string;
  readonly rater: string;
  readonly answers: readonly Answer[] | Readonly<Record<string, Answer>>;
}

const { header, items, from, to, fromName, toName } = pageData<Survey>();
/** Who is rating, by survey. All tabs share it, so that they count as one rater. */
const raters = Drafts.named<string>('raters');
const answersName = (rater: string): string => `ratings ${header.survey} ${rater}`;

const newRater = (): string => Math.random().toString(36).slice(2, 10);
const isWhole = (answer?: Answer): boolean =>
  answer?.familiarity === NOT_UNDERSTOOD || Object.keys(SCALES).every((scale) => answer?.[scale as ScaleName]);

/** Goes on as the rater of these answers. Those that this browser has already are the newer ones. */
function resume({ rater, answers }: SavedAnswers): void {
  const own = Drafts.named<Answer>(answersName(rater));
  for (const answer of Object.values(answers))
    if (items[answer.item]) own.set(answer.item, own.get(answer.item) ?? answer);
  raters.set(header.survey, rater);
}

/** Pages written by Fuge 0.1 kept everything under one key. */
function begin(): void {
  try {
    resume(JSON.parse(localStorage.getItem(`${header.format} ${header.survey}`) ?? '') as SavedAnswers);
  } catch {
    raters.set(header.survey, newRater());
  }
}

async function resumeFrom(file: File): Promise<string> {
  const saved = (await new Response(file).json().catch(() => undefined)) as SavedAnswers | undefined;
  if (saved?.survey !== header.survey || !Array.isArray(saved.answers) || typeof saved.rater !== 'string')
    throw new Error(`${file.name} holds no answers to this survey`);
  resume(saved);
  return `Read ${count(saved.answers.length, 'answer')}.`;
}

function Question({
  name,
  answer,
  onChange,
}: {
  name: ScaleName;
  answer?: Answer;
  onChange: (change: Partial<Answer>) => void;
}): VNode {
  const { question, choices } = SCALES[name];
  return (
    <fieldset>
      <legend>{question}</legend>
      {choices.map((choice, place) => {
        const value = choices.length - place;
        return (
          <label>
            <input
              type="radio"
              name={name}
              checked={answer?.[name] === value}
              onChange={() => onChange({ [name]: value })}
            />{' '}
            {choice}
          </label>
        );
      })}
    </fieldset>
  );
}

function Rating({ rater }: { rater: string }): VNode {
  const answers = useDrafts<Answer>(answersName(rater));
  const order = useMemo(() => [...new Random(parseInt(rater, 36) % 2 ** 31 || 1).permutation(items.length)], [rater]);
  const open = order.findIndex((item) => !isWhole(answers.get(item)));
  const [kept, setPlace] = useDraft<number | null>(`${answersName(rater)} place`, null);
  const place = kept ?? (open < 0 ? order.length : open);
  const action = useAction();
  const form = useRef<HTMLFormElement>(null);
  const hasMoved = useRef(false);
  useLayoutEffect(() => {
    if (hasMoved.current) form.current?.querySelector<HTMLElement>('input, #save')?.focus();
  }, [place]);

  const item = order.at(place);
  const answer = answers.get(item ?? -1);
  const whole = answers
    .entries()
    .map(([, own]) => own)
    .filter(isWhole);
  const change = (own: Partial<Answer>): void => {
    setPlace(place);
    if (item !== undefined) answers.set(item, { ...answer, ...own, item });
  };
  const move = (step: number): void => {
    hasMoved.current = true;
    setPlace(place + step);
  };
  const next = (event: Event): void => {
    event.preventDefault();
    if (isWhole(answer)) move(1);
  };
  const save = (): void => {
    const given = whole.map((own) =>
      own.familiarity === NOT_UNDERSTOOD ? { item: own.item, familiarity: NOT_UNDERSTOOD } : own,
    );
    const file = { ...header, rater, savedAt: new Date().toISOString(), answers: given };
    saveFile(`ratings-${rater}.json`, new Blob([JSON.stringify(file, null, 1)], { type: 'application/json' }));
  };
  const startAgain = (): void => {
    raters.set(header.survey, newRater());
    notices.show({ text: 'Started afresh, for a new rater.', undo: () => raters.set(header.survey, rater) });
  };

  return (
    <form ref={form} class="card" onSubmit={next}>
      <progress aria-labelledby="count" value={whole.length} max={items.length} />
      <p id="count" class="hint">{`${whole.length} of ${items.length} answered`}</p>
      {item === undefined ? (
        <p>
          <b>That was the last one. Thank you! Now save your answers.</b>
        </p>
      ) : (
        <div key={item} class="view">
          <blockquote id="source" lang={tagOf(from)} dir="auto">
            {items[item].source}
          </blockquote>
          <Question name="familiarity" answer={answer} onChange={change} />
          {(answer?.familiarity ?? 0) > NOT_UNDERSTOOD && (
            <>
              <blockquote id="translation" lang={tagOf(to)} dir="auto">
                {items[item].translation}
              </blockquote>
              <Question name="naturalness" answer={answer} onChange={change} />
              <Question name="meaning" answer={answer} onChange={change} />
              <label>
                Comment, if you have one
                <textarea
                  rows={2}
                  value={answer?.comment ?? ''}
                  onInput={(event) => change({ comment: event.currentTarget.value || undefined })}
                />
              </label>
            </>
          )}
        </div>
      )}
      <div class="row">
        <button id="next" class="primary" disabled={!isWhole(answer)}>
          Next
        </button>
        <button type="button" disabled={place === 0} onClick={() => move(-1)}>
          Back
        </button>
        <button type="button" id="save" disabled={whole.length === 0} onClick={save}>
          Save answers
        </button>
        <button type="button" onClick={startAgain}>
          New rater
        </button>
      </div>
      <label class="hint">
        Go on from saved answers{' '}
        <input
          type="file"
          accept=".json"
          onChange={({ currentTarget: { files } }) => files?.[0] && action.run(() => resumeFrom(files[0]))}
        />
      </label>
    </form>
  );
}

function Page(): VNode {
  const rater = useDrafts<string>('raters').get(header.survey) ?? '';
  return (
    <>
      <main class="view survey">
        <h1>Rate translations</h1>
        <p>
          You will see texts in {fromName} with a translation into {toName}. Rate each translation as it stands; a text
          may come again with another one. You can stop at any time: save your answers and send the file to whoever gave
          you this page. It holds nothing about you.
        </p>
        <Rating key={rater} rater={rater} />
      </main>
      <NoticeBoard />
    </>
  );
}

if (raters.get(header.survey) === undefined) begin();
render(<Page />, pageRoot());
