import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';
import { silentReporter, type Progress, type Reporter } from '../core/reporter.js';

const PLAIN_UPDATE_MS = 10_000;
/** Work that ends sooner than this never shows a bar. */
const BAR_DELAY_MS = 300;

function createBar(label: string): SingleBar {
  const bars = createRequire(import.meta.url)('cli-progress') as typeof import('cli-progress');
  const format = '{bar} {percentage}% | {eta_formatted} left | ' + label.replace(/[{}]/g, '');
  return new bars.SingleBar(
    { format, barsize: 24, clearOnComplete: true, linewrap: true },
    bars.Presets.shades_classic,
  );
}

/** Progress on standard error: a bar on a terminal, plain lines otherwise. Of overlapping work, one has the bar. */
class TerminalReporter implements Reporter {
  private bar: { owner: Progress; view: SingleBar } | undefined;

  begin(label: string, total?: number): Progress {
    const started = performance.now();
    let done = 0;
    let lastLine = started;
    const progress: Progress = {
      advance: (steps = 1) => {
        done += steps;
        const now = performance.now();
        if (process.stderr.isTTY && total !== undefined) {
          if (now - started > BAR_DELAY_MS) this.draw(progress, label, done, total);
        } else if (now - lastLine > PLAIN_UPDATE_MS) {
          lastLine = now;
          this.note(`${label}: ${describeProgress(done, total, now - started)}`);
        }
      },
      finish: () => this.note(`${label} (${((performance.now() - started) / 1000).toFixed(1)} s)`),
    };
    return progress;
  }

  note(message: string): void {
    this.bar?.view.stop();
    this.bar = undefined;
    process.stderr.write(`${message}\n`);
  }

  warn(message: string): void {
    this.note(`warning: ${message}`);
  }

  private draw(owner: Progress, label: string, done: number, total: number): void {
    if (!this.bar) {
      this.bar = { owner, view: createBar(label) };
      this.bar.view.start(total, done);
    }
    if (this.bar.owner === owner) this.bar.view.update(Math.min(done, total));
    if (this.bar.owner === owner && done >= total) this.bar.view.stop();
  }
}

function describeProgress(done: number, total: number | undefined, elapsedMs: number): string {
  if (!total || done === 0) return `${done} so far`;
  const secondsLeft = Math.max(0, Math.round(((total - done) * elapsedMs) / done / 1000));
  return `${Math.floor((100 * done) / total)}%, about ${secondsLeft} s left`;
}

export function createReporter(options: { readonly quiet?: boolean }): Reporter {
  return options.quiet ? silentReporter : new TerminalReporter();
}
