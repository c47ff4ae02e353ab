// Hunspell dictionaries: a .dic file of stems with flags, and an .aff file that says which affixes each flag allows.
// Every stand-alone form is generated: one prefix and up to two suffixes. Hunspell's own compounding is not run.
import { DataError } from '../core/errors.js';
import { readBytes } from '../formats/bytes.js';

interface Affix {
  readonly isPrefix: boolean;
  /** Whether it combines with an affix at the other end. */
  readonly crosses: boolean;
  readonly strip: string;
  readonly add: string;
  readonly condition: RegExp | undefined;
  /** The flags that the affixed word gets. */
  readonly flags: readonly string[];
}

interface AffixRules {
  readonly affixes: ReadonlyMap<string, readonly Affix[]>;
  readonly parseFlags: (field: string) => readonly string[];
  /** Flags of words that are wrong, or right only inside a compound. */
  readonly barring: ReadonlySet<string>;
  /** Flags of words that are right only with one more affix. */
  readonly incomplete: ReadonlySet<string>;
}

export type FormVisitor = (form: string, stem: string) => void;

const MAX_SUFFIXES = 2;

function flagSplitter(kind: string | undefined): (field: string) => string[] {
  if (kind === 'long') return (field) => field.match(/../gu) ?? [];
  if (kind === 'num') return (field) => field.split(',');
  return (field) => [...field];
}

/** A condition knows only `.`, `[abc]` and `[^abc]`; every other character stands for itself. */
function conditionPattern(condition: string, isPrefix: boolean): RegExp | undefined {
  if (condition === '.') return undefined;
  const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|-]/g, '\\$&');
  const body = condition.replace(/\[(\^?)([^\]]*)\]|[^.]/g, (whole, negation?: string, letters?: string) =>
    letters === undefined ? escape(whole) : `[${negation}${escape(letters)}]`,
  );
  return new RegExp(isPrefix ? `^${body}` : `${body}$`);
}

function parseAffixes(text: string): AffixRules {
  const rows = text.split(/\r\n?|\n/).map((line) => line.trim().split(/\s+/));
  const valuesOf = (...names: string[]): string[] => rows.filter((row) => names.includes(row[0])).map((row) => row[1]);
  const split = flagSplitter(valuesOf('FLAG')[0]);
  // The first AF line is a count, so aliases are numbered from 1.
  const aliases = valuesOf('AF');
  const parseFlags = (field: string): string[] => split(aliases.length > 0 ? (aliases[Number(field)] ?? '') : field);
  const affixes = new Map<string, Affix[]>();
  const crossing = new Map<string, boolean>();
  for (const [kind, flag, strip, addition, condition = '.'] of rows) {
    if ((kind !== 'PFX' && kind !== 'SFX') || addition === undefined) continue;
    const crosses = crossing.get(kind + flag);
    if (crosses === undefined) {
      crossing.set(kind + flag, strip === 'Y');
      if (!affixes.has(flag)) affixes.set(flag, []);
      continue;
    }
    const [add, flags] = addition.split('/');
    affixes.get(flag)?.push({
      isPrefix: kind === 'PFX',
      crosses,
      strip: strip === '0' ? '' : strip,
      add: add === '0' ? '' : add,
      condition: conditionPattern(condition, kind === 'PFX'),
      flags: flags ? parseFlags(flags) : [],
    });
  }
  const barring = new Set(valuesOf('FORBIDDENWORD', 'ONLYINCOMPOUND'));
  return { affixes, parseFlags, barring, incomplete: new Set(valuesOf('NEEDAFFIX', 'PSEUDOROOT')) };
}

function attach(word: string, { isPrefix, strip, add, condition }: Affix): string | undefined {
  if (word.length <= strip.length || !(isPrefix ? word.startsWith(strip) : word.endsWith(strip))) return undefined;
  if (condition && !condition.test(word)) return undefined;
  return isPrefix ? add + word.slice(strip.length) : word.slice(0, word.length - strip.length) + add;
}

/** What one set of flags allows. Dictionaries have few distinct sets, so each is worked out once. */
interface Plan {
  readonly barred: boolean;
  readonly complete: boolean;
  readonly prefixes: readonly Affix[];
  readonly suffixes: readonly Affix[];
}

class Expander {
  private readonly plans: Map<string | Affix, Plan> = new Map();

  constructor(
    private readonly rules: AffixRules,
    private readonly visit: FormVisitor,
  ) {}

  expand(stem: string, flagField: string): void {
    const plan = this.planOf(flagField);
    if (!plan.barred) this.grow(stem, stem, plan, plan.prefixes, 0);
  }

  private planOf(owner: string | Affix): Plan {
    let plan = this.plans.get(owner);
    if (plan) return plan;
    const { affixes, barring, incomplete, parseFlags } = this.rules;
    const flags = typeof owner === 'string' ? parseFlags(owner) : owner.flags;
    const allowed = flags.flatMap((flag) => affixes.get(flag) ?? []);
    const usable = allowed.filter((affix) => !affix.flags.some((flag) => barring.has(flag)));
    plan = {
      barred: flags.some((flag) => barring.has(flag)),
      complete: !flags.some((flag) => incomplete.has(flag)),
      prefixes: usable.filter((affix) => affix.isPrefix),
      suffixes: usable.filter((affix) => !affix.isPrefix),
    };
    this.plans.set(owner, plan);
    return plan;
  }

  private grow(word: string, stem: string, plan: Plan, prefixes: readonly Affix[], suffixCount: number): void {
    if (plan.complete) this.visit(word, stem);
    for (const prefix of prefixes) {
      const form = suffixCount === 0 || prefix.crosses ? attach(word, prefix) : undefined;
      if (form !== undefined) this.visit(form, attach(stem, prefix) ?? stem);
    }
    if (suffixCount === MAX_SUFFIXES) return;
    for (const suffix of plan.suffixes) {
      const form = attach(word, suffix);
      if (form === undefined) continue;
      const next = this.planOf(suffix);
      const inherited = suffix.crosses ? prefixes : [];
      this.grow(
        form,
        stem,
        next,
        next.prefixes.length > 0 ? [...inherited, ...next.prefixes] : inherited,
        suffixCount + 1,
      );
    }
  }
}

/** Visits every form of every stem; a form that arises in several ways is visited as often. */
function expandHunspell(dictionary: string, affixes: string, visit: FormVisitor): void {
  const expander = new Expander(parseAffixes(affixes), visit);
  for (const [index, line] of dictionary.split(/\r\n?|\n/).entries()) {
    // Indented lines are comments, and the first line is a count.
    if (/^(\s|#|$)/.test(line) || (index === 0 && /^\d+(\s|$)/.test(line))) continue;
    const entry = /^((?:\\\/|[^/\t])+?)(?:\/(\S*).*|\t.*| +\w\w:.*|\s*)$/.exec(line);
    if (entry) expander.expand(entry[1].replaceAll('\\/', '/'), entry[2] ?? '');
  }
}

export async function readHunspell(dictionaryFile: string, affixFile: string, visit: FormVisitor): Promise<void> {
  const [dictionary, affixes] = [await readBytes(dictionaryFile), await readBytes(affixFile)];
  const declared = /^(?:\xef\xbb\xbf)?SET\s+(\S+)/m.exec(Buffer.from(affixes).toString('latin1'))?.[1] ?? 'ISO8859-1';
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(declared.replace(/^microsoft-/i, ''));
  } catch {
    throw new DataError(`the encoding "${declared}" is not supported; convert the dictionary to UTF-8`, {
      file: affixFile,
    });
  }
  expandHunspell(decoder.decode(dictionary).normalize('NFC'), decoder.decode(affixes).normalize('NFC'), visit);
}
