export interface Curve {
  readonly name: string;
  readonly points: readonly { readonly seconds: number; readonly score: number; readonly label: string }[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 360, 80, 24, 20, 48];
const COLOURS = ['#0b6bcb', '#c2410c', '#4b5563'];
const TIME_TICKS = [0.5, 1, 2, 5, 10, 20, 50, 100];

/** Mean model score against seconds on a logarithmic axis, as SVG. */
export function scoreAgainstTime(curves: readonly Curve[]): string {
  const all = curves.flatMap(({ points }) => points);
  const range = (values: number[], margin: number): [number, number] => [
    Math.min(...values) - margin,
    Math.max(...values) + margin,
  ];
  const [earliest, latest] = range(
    all.map(({ seconds }) => Math.log(seconds)),
    0.2,
  );
  const [lowest, highest] = range(
    all.map(({ score }) => score),
    0.003,
  );
  const x = (seconds: number): string =>
    (LEFT + ((Math.log(seconds) - earliest) / (latest - earliest)) * (WIDTH - LEFT - RIGHT)).toFixed(1);
  const y = (score: number): string =>
    (TOP + ((highest - score) / (highest - lowest)) * (HEIGHT - TOP - BOTTOM)).toFixed(1);
  const times = TIME_TICKS.filter((tick) => Math.log(tick) > earliest && Math.log(tick) < latest);
  const scores = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => lowest + share * (highest - lowest));
  const curve = ({ name, points }: Curve, index: number): string[] => [
    `<g fill="${COLOURS[index]}">`,
    `<polyline fill="none" stroke="${COLOURS[index]}" stroke-width="2" points="${points.map(({ seconds, score }) => `${x(seconds)},${y(score)}`).join(' ')}"/>`,
    ...points.map(
      ({ seconds, score, label }) =>
        `<circle cx="${x(seconds)}" cy="${y(score)}" r="3.5"/><text x="${x(seconds)}" y="${y(score)}" dx="5" dy="14">${label}</text>`,
    ),
    `<text x="${WIDTH - RIGHT}" y="${HEIGHT - BOTTOM - 50 + 18 * index}" text-anchor="end" font-weight="bold">${name}</text></g>`,
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12">`,
    '<title>Mean model score against decoding time</title><rect width="100%" height="100%" fill="#fff"/>',
    ...times.map(
      (tick) =>
        `<path d="M${x(tick)} ${TOP}V${HEIGHT - BOTTOM}" stroke="#e5e7eb"/><text x="${x(tick)}" y="${HEIGHT - BOTTOM + 16}" text-anchor="middle">${tick}</text>`,
    ),
    ...scores.map(
      (tick) =>
        `<path d="M${LEFT} ${y(tick)}H${WIDTH - RIGHT}" stroke="#e5e7eb"/><text x="${LEFT - 6}" y="${y(tick)}" dy="4" text-anchor="end">${tick.toFixed(3)}</text>`,
    ),
    `<text x="${(LEFT + WIDTH) / 2}" y="${HEIGHT - 10}" text-anchor="middle">Seconds for 2,000 sentences; labels are pop limits</text>`,
    `<text transform="translate(14 ${HEIGHT / 2}) rotate(-90)" text-anchor="middle">Mean model score</text>`,
    ...curves.flatMap(curve),
    '</svg>\n',
  ].join('\n');
}
