// Users' formulas. mathjs parses and evaluates them, but only after every node has passed a list of what is allowed:
// numbers, the formula's variables, and operators and functions from numbers to numbers.
import { createRequire } from 'node:module';
import type { ConstantNode, FunctionNode, MathNode, OperatorNode, SymbolNode } from 'mathjs';
import { isPlainWord } from '../compounds/lexicon.js';
import type { CompoundModel } from '../compounds/model.js';
import { bestOf, guardedCuts, type Cut } from '../compounds/segments.js';
import { joinForms } from '../compounds/spelling.js';
import { DataError, messageOf, UsageError } from '../core/errors.js';
import { wordId } from '../core/vocabulary.js';
import type { FeatureDefinition, MergerDefinition, SplitterDefinition, TaggedWord, WordCounts } from './define.js';

const MAX_LENGTH = 1000;
const OPERATORS = '+ - * / ^ % mod == != < <= > >= and or xor not'.split(' ');
const FUNCTIONS = 'abs ceil exp floor log log10 log1p log2 max min pow round sign sqrt tanh'.split(' ');
const STRUCTURES = ['ParenthesisNode', 'ConditionalNode', 'RelationalNode'];

export type Formula<Variable extends string> = (values: Readonly<Record<Variable, number>>) => number;

function checkNode(node: MathNode, variables: readonly string[]): void {
  let children: MathNode[] = [];
  node.forEach((child) => children.push(child));
  if (node.type === 'SymbolNode') {
    const { name } = node as SymbolNode;
    if (!variables.includes(name)) throw new Error(`"${name}" is not one of the variables ${variables.join(', ')}`);
  } else if (node.type === 'FunctionNode') {
    const { fn, args } = node as FunctionNode;
    if (fn.type !== 'SymbolNode' || !FUNCTIONS.includes(fn.name))
      throw new Error(`"${fn.toString()}" is not one of the functions ${FUNCTIONS.join(', ')}`);
    children = args;
  } else {
    const isAllowed =
      STRUCTURES.includes(node.type) ||
      (node.type === 'OperatorNode' && OPERATORS.includes((node as OperatorNode).op)) ||
      (node.type === 'ConstantNode' && ['number', 'boolean'].includes(typeof (node as ConstantNode).value));
    if (!isAllowed) throw new Error(`"${node.toString()}" is not arithmetic on numbers`);
  }
  for (const child of children) checkNode(child, variables);
}

function parse(text: string, variables: readonly string[]): MathNode {
  // This build loads ten times faster than the package's main one.
  const math = createRequire(import.meta.url)('mathjs/lib/browser/math.js') as typeof import('mathjs');
  try {
    if (text.trim() === '' || text.length > MAX_LENGTH) throw new Error(`it must have 1 to ${MAX_LENGTH} characters`);
    const tree = math.parse(text);
    checkNode(tree, variables);
    return tree;
  } catch (error) {
    throw new UsageError(`in the formula, ${messageOf(error)}`);
  }
}

/** True counts as 1 and false as 0. A result that is no finite number is an error. */
export function compileFormula<Variable extends string>(
  text: string,
  variables: readonly Variable[],
): Formula<Variable> {
  const code = parse(text, variables).compile();
  return (values) => {
    const result: unknown = code.evaluate(new Map(variables.map((name) => [name, values[name]])));
    if (typeof result === 'boolean' || Number.isFinite(result)) return Number(result);
    const used = variables.filter((name) => text.includes(name)).map((name) => ` ${name} = ${values[name]}`);
    throw new DataError(
      `the formula "${text}" gives ${String(result)}${used.length > 0 ? ` for${used.join(',')}` : ''}`,
    );
  };
}

// What a formula can stand for: a feature, a merger or a splitter, each with its own variables.

/** For each variable, the least value that it takes. */
const GAP_VARIABLES = {
  leftFrequency: 0,
  rightFrequency: 0,
  joined: 0,
  apart: 0,
  leftLength: 1,
  rightLength: 1,
  leftIsModifier: 0,
  rightIsModifier: 0,
  rightIsHead: 0,
  parts: 2,
};
const CUT_VARIABLES = {
  parts: 1,
  length: 1,
  shortest: 1,
  meanFrequency: 0,
  geometricFrequency: 0,
  leastFrequency: 0,
  headFrequency: 0,
};

const namesOf = <Name extends string>(variables: Record<Name, number>): Name[] => Object.keys(variables) as Name[];

/** Throws if the formula is malformed, or fails on words that were never seen, as `log(joined)` does. */
export function checkFormula(text: string, over: 'gap' | 'cut'): void {
  const least: Record<string, number> = over === 'gap' ? GAP_VARIABLES : CUT_VARIABLES;
  compileFormula(text, namesOf(least))(least);
}

function gapValues(left: TaggedWord, right: TaggedWord, parts: number, counts: WordCounts): typeof GAP_VARIABLES {
  return {
    leftFrequency: counts.frequency(left.text),
    rightFrequency: counts.frequency(right.text),
    joined: counts.joined(left.text, right.text),
    apart: counts.apart(left.text, right.text),
    leftLength: left.text.length,
    rightLength: right.text.length,
    leftIsModifier: +(left.tag === 'N-p'),
    rightIsModifier: +(right.tag === 'N-p'),
    rightIsHead: +(right.tag === 'N'),
    parts,
  };
}

/** The modifier just written, and how many stand in a row with it. */
type OpenCompound = readonly [modifier: string, count: number] | null;

/** Sums the formula over every modifier and the word after it. */
export function formulaFeature(name: string, text: string, weight?: number): FeatureDefinition<OpenCompound> {
  const formula = compileFormula(text, namesOf(GAP_VARIABLES));
  return {
    name,
    weight,
    start: null,
    word: (word, open, counts) => ({
      value: open ? formula(gapValues({ text: open[0], tag: 'N-p' }, word, open[1] + 1, counts)) : 0,
      state: word.tag === 'N-p' ? [word.text, (open?.[1] ?? 0) + 1] : null,
    }),
  };
}

/** Closes each gap for which the formula is true, or above 0. */
export function formulaMerger(text: string): MergerDefinition {
  const formula = compileFormula(text, namesOf(GAP_VARIABLES));
  return {
    name: 'mergeWhen',
    merge(words, counts) {
      let parts = 1;
      return words.slice(1).map((right, gap) => {
        const closes = formula(gapValues(words[gap], right, parts + 1, counts)) > 0;
        parts = closes ? parts + 1 : 1;
        return closes;
      });
    },
  };
}

/** Of the ways to cut a word into known words, takes the one that scores highest, if it beats the whole word. */
export function formulaSplitter(text: string, model: CompoundModel): SplitterDefinition {
  const formula = compileFormula(text, namesOf(CUT_VARIABLES));
  const { vocabulary, counts } = model.lexicon;
  const score = (cut: readonly Omit<Cut[number], 'joint'>[]): number => {
    const frequencies = cut.map(({ id }) => counts[id]);
    return formula({
      parts: cut.length,
      length: cut[cut.length - 1].end,
      shortest: Math.min(...cut.map(({ start, end }) => end - start)),
      meanFrequency: frequencies.reduce((sum, count) => sum + count) / cut.length,
      geometricFrequency: frequencies.reduce((product, count) => product * count) ** (1 / cut.length),
      leastFrequency: Math.min(...frequencies),
      headFrequency: frequencies[cut.length - 1],
    });
  };
  return {
    name: 'splitScore',
    split(word) {
      const best = isPlainWord(word) ? bestOf(guardedCuts(model, word), score) : undefined;
      if (!best || score(best) <= score([{ start: 0, end: word.length, id: wordId(vocabulary, word) }])) return [word];
      const forms = best.map(({ start, end }) => word.slice(start, end));
      return joinForms(model.profile, forms) === word ? forms : [word];
    },
  };
}
