// The page that raters get. It works from a file, keeps the answers in the browser, and saves them as JSON.
import { escapeXml } from '../../formats/xml.js';
import { languageName } from '../../language/codes.js';
import { htmlPage } from '../report/page.js';
import { FORMAT_VERSION, NOT_UNDERSTOOD, RATINGS_FORMAT, SCALES, type ScaleName } from './scales.js';

const STYLE = `
body { max-width: 42rem; }
blockquote { margin: 1rem 0; padding: .7rem 1rem; font-size: 1.2rem; background: #8881; border-left: 4px solid #0072b2; white-space: pre-wrap; overflow-wrap: anywhere; }
fieldset { border: 0; margin: 0 0 1rem; padding: 0; }
legend { font-weight: 600; padding: 0; }
label { display: block; padding: .12rem 0; }
textarea, progress { display: block; width: 100%; box-sizing: border-box; font: inherit; }
button { font: inherit; padding: .4rem 1.1rem; margin: 1rem .5rem 0 0; }`;

const SCRIPT = `
const byId = (id) => document.getElementById(id);
const { header, items, notUnderstood } = JSON.parse(byId('survey').textContent);
const form = byId('form');
const scales = ['familiarity', 'naturalness', 'meaning'];
const storageKey = header.format + ' ' + header.survey;

function begin() {
  const order = items.map((_, item) => [Math.random(), item]).sort((a, b) => a[0] - b[0]).map((pair) => pair[1]);
  return { rater: Math.random().toString(36).slice(2, 10), order, at: 0, answers: {} };
}
// A browser may refuse storage to a local file; the answers then last as long as the page.
function restore() {
  try { return JSON.parse(localStorage.getItem(storageKey)); } catch { return null; }
}
function store() {
  try { localStorage.setItem(storageKey, JSON.stringify(state)); } catch {}
}
let state = restore() ?? begin();
const isWhole = (answer) => answer?.familiarity === notUnderstood || scales.every((scale) => answer?.[scale]);

function update() {
  const answer = state.answers[state.order[state.at]];
  const done = Object.values(state.answers).filter(isWhole).length;
  byId('rest').hidden = !(answer?.familiarity > notUnderstood);
  byId('next').disabled = !isWhole(answer);
  byId('back').disabled = state.at === 0;
  byId('save').disabled = done === 0;
  byId('progress').value = done;
  byId('count').textContent = done + ' of ' + items.length + ' answered';
  store();
}
function show() {
  const item = state.order[state.at];
  form.reset();
  byId('item').hidden = item === undefined;
  byId('end').hidden = item !== undefined;
  for (const side of ['source', 'translation']) byId(side).textContent = items[item]?.[side] ?? '';
  for (const name of [...scales, 'comment']) form.elements[name].value = state.answers[item]?.[name] ?? '';
  update();
}
function move(steps) {
  state.at += steps;
  show();
  form.elements.familiarity[0].focus();
}

form.oninput = () => {
  const item = state.order[state.at];
  const answer = { item, comment: form.elements.comment.value || undefined };
  for (const scale of scales) answer[scale] = Number(form.elements[scale].value) || undefined;
  state.answers[item] = answer.familiarity === notUnderstood ? { item, familiarity: notUnderstood } : answer;
  update();
};
form.onsubmit = (event) => {
  event.preventDefault();
  move(1);
};
byId('back').onclick = () => move(-1);
byId('save').onclick = () => {
  const file = { ...header, rater: state.rater, answers: Object.values(state.answers).filter(isWhole) };
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([JSON.stringify(file, null, 1)], { type: 'application/json' }));
  link.download = 'ratings-' + state.rater + '.json';
  link.click();
};
byId('again').onclick = () => {
  if (!confirm('Clear the answers in this browser? Save them first.')) return;
  state = begin();
  show();
};
show();
`;

function question(name: ScaleName): string {
  const { question: legend, choices } = SCALES[name];
  const labels = choices.map(
    (choice, at) => `<label><input type="radio" name="${name}" value="${choices.length - at}"> ${choice}</label>`,
  );
  return `<fieldset><legend>${legend}</legend>${labels.join('')}</fieldset>`;
}

export function surveyPage(
  survey: string,
  { from, to }: { from: string; to: string },
  items: readonly { source: string; translation: string }[],
): string {
  const header = { format: RATINGS_FORMAT, version: FORMAT_VERSION, survey };
  const json = JSON.stringify({ header, items, notUnderstood: NOT_UNDERSTOOD }).replaceAll('<', '\\u003c');
  const body = `<h1>Rate translations</h1>
<p>You will see texts in ${escapeXml(languageName(from))} with a translation into ${escapeXml(languageName(to))}. Rate each
translation as it stands; a text may come again with another one. You can stop at any time: save your answers and
send the file to whoever gave you this page. It holds nothing about you.</p>
<progress id="progress" max="${items.length}" aria-labelledby="count"></progress>
<p id="count" class="note"></p>
<form id="form">
<div id="item">
<blockquote id="source" lang="${escapeXml(from)}" dir="auto"></blockquote>
${question('familiarity')}
<div id="rest">
<blockquote id="translation" lang="${escapeXml(to)}" dir="auto"></blockquote>
${question('naturalness')}
${question('meaning')}
<label>Comment, if you have one<textarea name="comment" rows="2"></textarea></label>
</div>
</div>
<p id="end"><b>That was the last one. Thank you! Now save your answers.</b></p>
<button type="button" id="back">Back</button><button id="next">Next</button>
<button type="button" id="save">Save answers</button><button type="button" id="again">New rater</button>
</form>
<script type="application/json" id="survey">${json}</script>`;
  return htmlPage({ title: 'Rate translations', style: STYLE, body, script: SCRIPT });
}
