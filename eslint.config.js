import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// A folder of src/ may import only from those before it.
const layers = [
  ...['core', 'learn'],
  ...['language', 'text', 'formats', 'metrics'],
  ...['align', 'phrases', 'lm', 'morphology', 'decoder', 'tune'],
  ...['engine', 'corpus'],
  ...['tables', 'neural', 'compounds', 'grammar', 'transfer', 'glossary', 'memory', 'checks', 'plugins', 'confidence'],
  ...['model', 'pipeline', 'terms', 'search-modes'],
  ...['api', 'experiment', 'server', 'browser', 'cli'],
];

const layerRules = layers.slice(0, -1).map((layer, index) => {
  const later = layers.slice(index + 1).join('|');
  const message = `${layer}/ may import only from the layers before it (docs/architecture.md).`;
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: `^(\\.\\./)+(${later})/`, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/^(\\.\\.\\u002F)+(${later})\\u002F/]`, message },
      ],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'models', 'test/fixtures'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^_[A-Z]' }] } },
  {
    files: ['{src,workers,bench,scripts,kernels}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layerRules,
);
