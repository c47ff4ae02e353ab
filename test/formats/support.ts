import { silentReporter } from '../../src/core/reporter.js';
import { readPairs } from '../../src/formats/pairs.js';

export const inMemory = (name, content) => ({ name, bytes: Buffer.from(content) });

export function listener() {
  const warnings: string[] = [];
  return { warnings, reporter: { ...silentReporter, warn: (message) => void warnings.push(message) } };
}

/** English to Norwegian unless told otherwise. `texts` has a `source|target` for each pair. */
export async function read(files, options = {}) {
  const { warnings, reporter } = listener();
  const pairs = [];
  for await (const batch of readPairs([files].flat(), { from: 'en', to: 'nb', reporter, ...options }))
    pairs.push(...batch);
  return { pairs, warnings, texts: pairs.map(({ source, target }) => `${source}|${target}`) };
}

export const tuv = (language, seg) => `<tuv xml:lang="${language}"><seg>${seg}</seg></tuv>`;
export const tu = (source, target) => `<tu>${tuv('en', source)}${tuv('nb', target)}</tu>`;
/** The first unit is on line 2. */
export const tmx = (...units) =>
  `<tmx version="1.4"><header srclang="en"/><body>\n${units.join('\n')}\n</body></tmx>\n`;
