// The bundler turns a module's constants into variables, which V8 must load and check at every use: in the inner
// loops that costs about a tenth of the time. This writes the value of each plain numeric constant in its place.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { transform, type Plugin } from 'esbuild';

const NAME = String.raw`[A-Z][A-Z\d_]*`;
const NUMBER = String.raw`-?\d[\d_.]*`;
const listOf = (item: string): string => String.raw`\[${item}(?:, ${item})*\]`;
/** `const A = 1;` or `const [A, B] = [1, 2];`, but not a name for a whole list. */
const DECLARATION = new RegExp(
  `^(export )?const (${NAME}(?= = ${NUMBER})|${listOf(NAME)}) = (${NUMBER}|${listOf(NUMBER)});$`,
  'gm',
);
const IMPORT = /^import \{([^}]+)\} from '(\.[^']+)\.js';$/gm;

function declared(names: string, values: string): [string, string][] {
  const [left, right] = [names, values].map((list) => list.replace(/[[\]]/g, '').split(', '));
  return left.map((name, index) => [name, right[index].replaceAll('_', '')]);
}

function exportedBy(file: string): Map<string, string> {
  const matches = [...readFileSync(file, 'utf8').matchAll(DECLARATION)];
  return new Map(matches.flatMap(([, isExported, names, values]) => (isExported ? declared(names, values) : [])));
}

/** Takes the constants' declarations and imports away, which leaves their names free for the bundler to replace. */
function unbind(file: string): { source: string; define: Record<string, string> } {
  const define: Record<string, string> = {};
  const source = readFileSync(file, 'utf8')
    .replace(DECLARATION, (_, isExported: string | undefined, names: string, values: string) => {
      const constants = declared(names, values);
      Object.assign(define, Object.fromEntries(constants));
      const keep = ([name, value]: [string, string]): string =>
        `const $${name} = ${value}; export { $${name} as ${name} };`;
      return isExported ? constants.map(keep).join(' ') : '';
    })
    .replace(IMPORT, (_, list: string, path: string) => {
      const constants = exportedBy(resolve(dirname(file), `${path}.ts`));
      const names = list.split(',').map((name) => name.trim());
      for (const [name, value] of constants) if (names.includes(name)) define[name] = value;
      return `import { ${names.filter((name) => !constants.has(name)).join(', ')} } from '${path}.js';`;
    });
  return { source, define };
}

/** A field that is first defined as undefined and then assigned is one whose type V8 can no longer rely on. */
const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };

export const inlineConstants: Plugin = {
  name: 'inline-constants',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const { source, define } = unbind(path);
      const { code } = await transform(source, {
        loader: 'ts',
        target: 'node20',
        sourcefile: path,
        define,
        tsconfigRaw,
      });
      return { contents: code, loader: 'js' };
    });
  },
};
