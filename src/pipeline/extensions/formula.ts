// Users' formulas. mathjs parses and evaluates them, but only after every node has passed a list of what is allowed:
// numbers, the formula's variables, and operators and functions from numbers to numbers.
import { createRequire } from 'node:module';
import type { ConstantNode, FunctionNode, MathNode, OperatorNode, SymbolNode } from 'mathjs';
import { DataError, messageOf, UsageError } from '../../core/errors.js';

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
