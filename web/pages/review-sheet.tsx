// The page that `fuge terms --out review.html` writes. It works from a file, and saves the choices as a glossary.
import { render, type VNode } from 'preact';
import { defused } from '../../src/formats/formula-guard.js';
import { describeFact, FACT_HEADINGS, FACTS } from '../../src/formats/termbase/entry.js';
import type { TermResult, TermRow } from '../../src/server/shapes.js';
import { useDrafts } from '../kit/drafts.js';
import { saveFile } from '../kit/hand-over.js';
import { NoticeBoard, useAction } from '../kit/notices.js';
import { count, tagOf } from '../kit/parts.js';
import { TermChoices, type Choice } from '../terms/choices.js';
import { TermReview } from '../terms/term-review.js';
import { pageData, pageRoot } from './embedded.js';

interface Sheet {
  readonly id: string;
  readonly name: string;
  readonly from: string;
  readonly to: string;
  readonly rows: readonly TermRow[];
  readonly results: readonly TermResult[];
  readonly gaps: readonly { word: string; count: number; example: string }[];
}

const sheet = pageData<Sheet>();
const proposals = { loaded: sheet.results.length, get: (row: number) => sheet.results[row] };

/** Quotes are on all cells or on none, so that no reader has to guess whether one is text. */
function tableOf(rows: readonly string[][]): string {
  const cells = rows.map((row) => row.map((text) => defused(text.replace(/\s+/g, ' ').trim())));
  // A spreadsheet may split on another separator than ours, which must not lay bare a formula.
  const needsQuotes = cells.flat().some((text) => /"|[,;]\s*[=+@-]/.test(text));
  const quoted = (text: string): string => (needsQuotes ? `"${text.replaceAll('"', '""')}"` : text);
  return cells.map((row) => `${row.map(quoted).join('\t')}\n`).join('');
}

function glossaryOf(choices: TermChoices, rows: readonly number[]): Blob {
  const stated = FACTS.filter((fact) => rows.some((row) => describeFact(fact, choices.factsOf(row))));
  const lines = [
    [tagOf(sheet.from), tagOf(sheet.to), ...stated.map((fact) => FACT_HEADINGS[fact])],
    ...rows.map((row) => [
      sheet.rows[row].term,
      choices.of(row).text,
      ...stated.map((fact) => describeFact(fact, choices.factsOf(row))),
    ]),
  ];
  return new Blob(['\uFEFF', tableOf(lines)]);
}

function Gaps(): VNode {
  return (
    <details class="hint">
      <summary>Words that nothing could translate: {sheet.gaps.length}</summary>
      <ul>
        {sheet.gaps.map((gap) => (
          <li>{`${gap.word}: in ${count(gap.count, 'term')}, such as “${gap.example}”`}</li>
        ))}
      </ul>
    </details>
  );
}

const gaps = sheet.gaps.length > 0 && <Gaps />;

function Page(): VNode {
  const choices = new TermChoices(sheet.rows, useDrafts<Choice>(sheet.id), proposals);
  const action = useAction();
  const save = (): void =>
    action.run(async () => {
      const rows = choices.accepted();
      if (rows.length === 0) throw new Error('no term has been reviewed yet');
      saveFile('glossary.tsv', glossaryOf(choices, rows));
      return `Saved ${count(rows.length, 'reviewed term')}.`;
    });
  const buttons = (
    <button class="primary" onClick={save}>
      Save choices as TSV
    </button>
  );
  return (
    <>
      <main class="view">
        <h1>{document.title}</h1>
        <TermReview id={sheet.id} title={sheet.name} languages={sheet} choices={choices} buttons={buttons}>
          {gaps}
        </TermReview>
      </main>
      <NoticeBoard />
    </>
  );
}

render(<Page />, pageRoot());
