import type { Command } from 'commander';

export const COMMANDS: Readonly<Record<string, string>> = {
  train: 'Build a tuned model from bilingual files',
  translate: 'Translate text or a document',
  extract: "Write a document's segments as XLIFF, for review in any tool",
  rebuild: 'Put a reviewed XLIFF back into its document',
  analyse: 'Count segments and words by match band',
  check: 'Check the translations in bilingual files',
  terms: 'Translate a term list into ranked candidates',
  'find-terms': 'List the terms of documents that have no translation yet',
  learn: 'Add corrections and terms to a model, in effect at once',
  serve: 'Serve models over HTTP, with a workbench in the browser',
  convert: 'Show or convert the pairs that train would read',
  inspect: 'Show what a model holds, or what it knows of a phrase',
  score: 'Score translations against references',
  split: 'Split compounds into their parts',
  merge: 'Join compound parts that are written apart',
  align: 'Align the words of tokenised parallel text',
  lm: 'Estimate a language model, or measure perplexity with one',
  import: 'Make a model from Moses text tables',
  export: 'Write a model as Moses text tables, or its memory as TMX',
  experiment: 'Run a grid of systems and write a report',
  worker: 'Run experiment jobs from a queue',
  ratings: 'Sum up the answers from a blind rating',
};

/** The bundler turns this pattern into a fixed table of the files in commands/. */
export function loadCommand(name: string): Promise<{ configure(command: Command): void }> {
  return import(`./commands/${name}.ts`);
}
