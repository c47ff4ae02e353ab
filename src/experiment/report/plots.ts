// The report's plots, as SVG that takes its text colour from the page.
import { escapeXml } from '../../formats/xml.js';
import type { SystemAnalysis } from '../analysis.js';
import { mean } from '../scores.js';

const WIDTH = 860;
const MARGIN = 24;
const ROW_HEIGHT = 26;
const AXIS_HEIGHT = 44;
const CURVE_HEIGHT = 300;
const LETTER_WIDTH = 7.2;
const LONGEST_LABEL = 44;
/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#888888'];

interface Scale {
  readonly ticks: readonly number[];
  at(value: number): number;
}

/** Covers the values with round ticks, from pixel `from` to pixel `to`. */
function scaleOver(values: readonly number[], from: number, to: number): Scale {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = (most - least || 1) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, tick) => +((first + tick) * step).toPrecision(12)),
    at: (value) => +(from + ((value / step - first) / steps) * (to - from)).toFixed(1),
  };
}

const shortened = (name: string): string =>
  name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
const labelWidth = (systems: readonly SystemAnalysis[]): number =>
  Math.round(Math.max(...systems.map(({ name }) => shortened(name).length)) * LETTER_WIDTH) + MARGIN;
const text = (x: number, y: number, anchor: string, content: string): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" dominant-baseline="middle">${escapeXml(content)}</text>`;
const line = (x1: number, y1: number, x2: number, y2: number, look: string = 'class="grid"'): string =>
  `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" ${look}/>`;
const dot = (x: number, y: number, radius: number, look: string): string =>
  `<circle cx="${x}" cy="${y}" r="${radius}" ${look}/>`;

function figure(caption: string, height: number, shapes: readonly string[]): string {
  const svg = `<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${caption}">${shapes.join('')}</svg>`;
  return `<figure>${svg}<figcaption>${caption}</figcaption></figure>`;
}

function bottomAxis(scale: Scale, bottom: number, title: string): string[] {
  const middle = (scale.at(scale.ticks[0]) + scale.at(scale.ticks[scale.ticks.length - 1])) / 2;
  return [
    ...scale.ticks.map(
      (tick) =>
        line(scale.at(tick), 0, scale.at(tick), bottom) +
        text(scale.at(tick), bottom + 12, 'middle', tick.toLocaleString('en')),
    ),
    text(middle, bottom + 32, 'middle', title),
  ];
}

/** A plot with a row for each system. */
function rowPlot(
  systems: readonly SystemAnalysis[],
  labels: { axis: string; caption: string },
  values: readonly number[],
  draw: (system: SystemAnalysis, x: Scale['at'], y: number) => string,
): string {
  const left = labelWidth(systems);
  const scale = scaleOver(values, left, WIDTH - MARGIN);
  const bottom = systems.length * ROW_HEIGHT;
  const rows = systems.map((system, row) => {
    const y = (row + 0.5) * ROW_HEIGHT;
    return text(left - 12, y, 'end', shortened(system.name)) + draw(system, scale.at, y);
  });
  return figure(labels.caption, bottom + AXIS_HEIGHT, [...bottomAxis(scale, bottom, labels.axis), ...rows]);
}

export function scorePlot(systems: readonly SystemAnalysis[]): string {
  const caption = 'BLEU: the mean (large dot), each seed (rings), and the 95% bootstrap interval (bar).';
  const values = systems.flatMap(({ scores: { bleu } }) => [...bleu.interval, ...bleu.bySeed]);
  return rowPlot(systems, { axis: 'BLEU', caption }, values, ({ scores: { bleu } }, x, y) =>
    [
      line(x(bleu.interval[0]), y, x(bleu.interval[1]), y, `stroke="${COLOURS[5]}" stroke-width="5" opacity=".55"`),
      dot(x(mean(bleu.bySeed)), y, 6, `fill="${COLOURS[0]}"`),
      ...bleu.bySeed.map((score) => dot(x(score), y, 3, 'fill="none" stroke="currentColor"')),
    ].join(''),
  );
}

export function compoundPlot(systems: readonly SystemAnalysis[]): string {
  const caption =
    'Compounds produced: attested (blue) and new (orange). The dashed line is the number in the references.';
  const { inReference } = systems[0].compounds[0];
  const values = [0, inReference, ...systems.flatMap(({ compounds }) => compounds.map(({ produced }) => produced))];
  return rowPlot(systems, { axis: 'Compounds', caption }, values, ({ compounds }, x, y) => {
    const [attested, produced] = (['attested', 'produced'] as const).map((key) =>
      mean(compounds.map((counts) => counts[key])),
    );
    const [top, bottom] = [y - ROW_HEIGHT / 2, y + ROW_HEIGHT / 2];
    return [
      line(x(0), y, x(attested), y, `stroke="${COLOURS[0]}" stroke-width="15"`),
      line(x(attested), y, x(produced), y, `stroke="${COLOURS[1]}" stroke-width="15"`),
      line(x(inReference), top, x(inReference), bottom, 'stroke="currentColor" stroke-dasharray="4 2.5"'),
    ].join('');
  });
}

export function curvePlot(all: readonly SystemAnalysis[]): string {
  const systems = all.filter(({ curve }) => curve.length > 0);
  const points = systems.flatMap(({ curve }) => curve);
  const [left, right] = [2 * MARGIN, WIDTH - labelWidth(systems) - 2 * MARGIN];
  const bottom = Math.max(CURVE_HEIGHT, (systems.length + 1) * ROW_HEIGHT);
  const x = scaleOver([0, ...points.map(({ pairs }) => pairs)], left, right);
  const y = scaleOver(
    points.map(({ bleu }) => bleu),
    bottom,
    MARGIN / 2,
  );
  const curves = systems.map(({ name, curve }, index) => {
    const colour = COLOURS[index % COLOURS.length];
    const look = `stroke="${colour}" stroke-width="2" stroke-dasharray="${index < COLOURS.length ? 'none' : '6 4'}"`;
    const legendY = (index + 0.5) * ROW_HEIGHT;
    return [
      `<polyline points="${curve.map(({ pairs, bleu }) => `${x.at(pairs)},${y.at(bleu)}`).join(' ')}" fill="none" ${look}/>`,
      ...curve.map(({ pairs, bleu }) => dot(x.at(pairs), y.at(bleu), 3.5, `fill="${colour}"`)),
      line(right + 16, legendY, right + 40, legendY, look),
      text(right + 46, legendY, 'start', shortened(name)),
    ].join('');
  });
  const levels = y.ticks.map(
    (tick) => line(left, y.at(tick), right, y.at(tick)) + text(left - 8, y.at(tick), 'end', String(tick)),
  );
  const shapes = [...bottomAxis(x, bottom, 'Training pairs'), ...levels, ...curves];
  return figure('BLEU by the amount of training data.', bottom + AXIS_HEIGHT, shapes);
}
