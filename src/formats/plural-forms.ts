// The Plural-Forms header of gettext holds a C expression. It is parsed here, never run as code.

const MAX_RULE_LENGTH = 1000;
const MAX_FORMS = 20;

type Formula = (n: number) => number;
type Operator = (left: number, right: number) => number | boolean;

/** From the loosest binding to the tightest. */
const LEVELS: readonly Readonly<Record<string, Operator | undefined>>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
];

export interface PluralRule {
  readonly count: number;
  /** The index of the form that is used for `n` things. */
  readonly formOf: Formula;
}

function parseFormula(text: string): Formula | undefined {
  const tokens = text.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? [];
  let at = 0;
  let valid = true;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const operand = (): Formula => {
    if (take('n')) return (n) => n;
    if (take('!')) {
      const negated = operand();
      return (n) => Number(negated(n) === 0);
    }
    if (take('(')) {
      const inner = conditional();
      valid = take(')') && valid;
      return inner;
    }
    const value = Number(tokens[at++]);
    valid &&= Number.isInteger(value);
    return () => value;
  };
  const binary = (level: number): Formula => {
    if (level === LEVELS.length) return operand();
    let formula = binary(level + 1);
    for (let apply = LEVELS[level][tokens[at]]; apply; apply = LEVELS[level][tokens[at]]) {
      at++;
      const [operator, left, right] = [apply, formula, binary(level + 1)];
      formula = (n) => Number(operator(left(n), right(n)));
    }
    return formula;
  };
  const conditional = (): Formula => {
    const test = binary(0);
    if (!take('?')) return test;
    const yes = conditional();
    valid = take(':') && valid;
    const no = conditional();
    return (n) => (test(n) !== 0 ? yes(n) : no(n));
  };
  const formula = conditional();
  return valid && at === tokens.length ? formula : undefined;
}

/** The rule in a `Plural-Forms` header, or undefined if there is none or it is not filled in. */
export function parsePluralRule(header: string | undefined): PluralRule | undefined {
  if (header === undefined || header.length > MAX_RULE_LENGTH) return undefined;
  const count = Number(/nplurals\s*=\s*(\d+)/.exec(header)?.[1]);
  const formOf = parseFormula(/\bplural\s*=([^;]+)/.exec(header)?.[1] ?? '');
  return count >= 1 && count <= MAX_FORMS && formOf ? { count, formOf } : undefined;
}
