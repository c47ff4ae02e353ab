// Faults of a whole file, which dropping single pairs does not mend.
import { describePlace } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import type { Pair } from '../formats/pairs.js';

/** What the Moses tokeniser writes for brackets, bars and quotes. */
const MOSES_ESCAPE = /&#(?:91|93|124);|(?<=\w )&apos;(?:s|t|re|ll)\b|&quot;(?= \w[^&]{0,200} &quot; [.,])/;
const WINDOW = 300;
/** The lengths of translations correlate at 0.8 or more, and those of unrelated lines near 0. */
const MIN_CORRELATION = 0.3;
/** Of log lengths. Where all lines are about equally long, correlation says nothing. */
const MIN_VARIANCE = 0.05;

/** Watches the pairs of one file, and warns once of each fault. */
export class FileWatch {
  private escaped: boolean = false;
  private shifted: boolean = false;
  private windowStart: number = 0;
  private sums: Record<'n' | 'x' | 'y' | 'xx' | 'yy' | 'xy', number> = { n: 0, x: 0, y: 0, xx: 0, yy: 0, xy: 0 };

  constructor(
    readonly file: string,
    private readonly reporter: Reporter,
  ) {}

  see(pair: Pair): void {
    if (!this.escaped && (pair.source.includes('&') || pair.target.includes('&'))) this.checkEscapes(pair);
    if (!this.shifted) this.checkAlignment(pair);
  }

  private checkEscapes(pair: Pair): void {
    const escape = MOSES_ESCAPE.exec(`${pair.source} ${pair.target}`)?.[0];
    if (escape === undefined) return;
    this.escaped = true;
    const advice = 'which is learned as it stands; if the corpus was escaped for Moses, use the raw text';
    this.reporter.warn(`${describePlace(pair)}: holds the escape ${escape} ${advice}`);
  }

  private checkAlignment({ source, target, line }: Pair): void {
    const { sums } = this;
    const x = Math.log(source.length + 1);
    const y = Math.log(target.length + 1);
    if (sums.n++ === 0) this.windowStart = line;
    sums.x += x;
    sums.y += y;
    sums.xx += x * x;
    sums.yy += y * y;
    sums.xy += x * y;
    if (sums.n < WINDOW) return;
    const [meanX, meanY] = [sums.x / WINDOW, sums.y / WINDOW];
    const [varianceX, varianceY] = [sums.xx / WINDOW - meanX ** 2, sums.yy / WINDOW - meanY ** 2];
    const correlation = (sums.xy / WINDOW - meanX * meanY) / Math.sqrt(varianceX * varianceY);
    this.sums = { n: 0, x: 0, y: 0, xx: 0, yy: 0, xy: 0 };
    if (Math.min(varianceX, varianceY) < MIN_VARIANCE || correlation >= MIN_CORRELATION) return;
    this.shifted = true;
    const range = `lines ${this.windowStart} to ${line}`;
    this.reporter.warn(`${this.file}: in ${range} the two sides seem unrelated; is a line missing at or before that?`);
  }
}
