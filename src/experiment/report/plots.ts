// The report's plots. Places across are percentages and names are HTML, so that a plot fits any width with its text
// whole and at full size.
import { escapeXml } from '../../formats/xml.js';
import type { SystemAnalysis } from '../analysis.js';
import { mean } from '../scores.js';

const ROW_HEIGHT = 26;
const AXIS_HEIGHT = 44;
const CURVE_HEIGHT = 300;
/** Their labels must fit side by side on a phone. */
const MOST_STEPS = 5;
/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#888888'];

interface Scale {
  readonly ticks: readonly number[];
  at(value: number): number;
}

/** Covers the values with round ticks, from place `from` to place `to`. */
function scaleOver(values: readonly number[], from: number, to: number): Scale {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = (most - least || 1) / MOST_STEPS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, tick) => +((first + tick) * step).toPrecision(12)),
    at: (value) => +(from + ((value / step - first) / steps) * (to - from)).toFixed(2),
  };
}

const text = (x: number, y: number, content: string, look: string = 'text-anchor="middle"'): string =>
  `<text x="${x}%" y="${y}" dominant-baseline="middle" ${look}>${escapeXml(content)}</text>`;
const line = (x1: number, y1: number, x2: number, y2: number, look: string = 'class="grid"'): string =>
  `<line x1="${x1}%" y1="${y1}" x2="${x2}%" y2="${y2}" ${look}/>`;
const dot = (x: number, y: number, radius: number, look: string): string =>
  `<circle cx="${x}%" cy="${y}" r="${radius}" ${look}/>`;
const drawing = (height: number, shapes: readonly string[]): string =>
  `<svg height="${height}">${shapes.join('')}</svg>`;

const figure = (kind: string, caption: string, parts: readonly string[]): string =>
  `<figure><div class="plot ${kind}" role="img" aria-label="${caption}">${parts.join('')}</div><figcaption>${caption}</figcaption></figure>`;

const gridLines = ({ ticks, at }: Scale, height: number): string[] =>
  ticks.map((tick) => line(at(tick), 0, at(tick), height));

function bottomAxis({ ticks, at }: Scale, title: string): string {
  const format = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 6 });
  return drawing(AXIS_HEIGHT, [...ticks.map((tick) => text(at(tick), 12, format.format(tick))), text(50, 32, title)]);
}

/** A plot with a row for each system. */
function rowPlot(
  systems: readonly SystemAnalysis[],
  labels: { axis: string; caption: string },
  values: readonly number[],
  draw: (system: SystemAnalysis, x: Scale['at'], y: number) => string,
): string {
  const scale = scaleOver(values, 0, 100);
  const rows = systems.map((system) => {
    const shapes = [...gridLines(scale, ROW_HEIGHT), draw(system, scale.at, ROW_HEIGHT / 2)];
    return `<span>${escapeXml(system.name)}</span>${drawing(ROW_HEIGHT, shapes)}`;
  });
  return figure('rows', labels.caption, [...rows, '<span></span>', bottomAxis(scale, labels.axis)]);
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

function lookOfCurve(index: number): { fill: string; stroke: string } {
  const colour = COLOURS[index % COLOURS.length];
  const dashes = index < COLOURS.length ? 'none' : '6 4';
  return { fill: `fill="${colour}"`, stroke: `stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"` };
}

export function curvePlot(all: readonly SystemAnalysis[]): string {
  const systems = all.filter(({ curve }) => curve.length > 0);
  const points = systems.flatMap(({ curve }) => curve);
  const x = scaleOver([0, ...points.map(({ pairs }) => pairs)], 0, 100);
  const y = scaleOver(
    points.map(({ bleu }) => bleu),
    CURVE_HEIGHT,
    0,
  );
  const levels = y.ticks.map(
    (tick) => line(0, y.at(tick), 100, y.at(tick)) + text(0, y.at(tick), String(tick), 'text-anchor="end" dx="-8"'),
  );
  const curves = systems.flatMap(({ curve }, index) => {
    const { fill, stroke } = lookOfCurve(index);
    const places = curve.map(({ pairs, bleu }) => [x.at(pairs), y.at(bleu)] as const);
    return places.map((place, at) => line(...(places[at - 1] ?? place), ...place, stroke) + dot(...place, 3.5, fill));
  });
  const legend = systems.map(
    ({ name }, index) =>
      `<span>${drawing(10, [line(0, 5, 100, 5, lookOfCurve(index).stroke)])}${escapeXml(name)}</span>`,
  );
  return figure('curves', 'BLEU by the amount of training data.', [
    drawing(CURVE_HEIGHT, [...gridLines(x, CURVE_HEIGHT), ...levels, ...curves]),
    bottomAxis(x, 'Training pairs'),
    `<div class="legend">${legend.join('')}</div>`,
  ]);
}
