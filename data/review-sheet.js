/* global document, Blob, URL */
const find = (selector, within = document) => within.querySelector(selector);
const rows = [...document.querySelectorAll('section')];
const termOf = (row) => find('h2', row).textContent;

function filter() {
  const bands = Array.from(document.querySelectorAll('nav input:checked'), (box) => box.value);
  const wanted = find('[type=search]').value.trim().toLowerCase();
  for (const row of rows) {
    const texts = [termOf(row), ...Array.from(row.querySelectorAll('input'), (input) => input.value)];
    row.hidden = !bands.includes(row.dataset.band) || !texts.join('\n').toLowerCase().includes(wanted);
  }
}

function order({ target }) {
  const sorted = [...rows];
  if (target.selectedIndex > 0) sorted.sort((a, b) => a.dataset.confidence - b.dataset.confidence);
  for (const row of sorted) find('main').append(row);
}

/** A cell that a spreadsheet reads as text, whatever it starts with. */
function cell(text) {
  const safe = text.replace(/\s+/g, ' ').replace(/^[=+@-]/, "'$&");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function save() {
  const { from, to } = document.documentElement.dataset;
  const choiceOf = (row) => find('[type=text]', row).value.trim() || (find(':checked', row)?.value ?? '');
  const lines = [[from, to], ...rows.map((row) => [termOf(row), choiceOf(row)])];
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(['\uFEFF', ...lines.map((line) => `${line.map(cell).join('\t')}\n`)]));
  link.download = 'glossary.tsv';
  link.click();
}

for (const input of document.querySelectorAll('nav input')) input.addEventListener('input', filter);
find('select').addEventListener('change', order);
find('button').addEventListener('click', save);
