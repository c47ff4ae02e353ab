// Hunspell dictionaries: a .dic file of stems with flags, and an .aff file that says which affixes each flag allows.
// Every stand-alone form is generated: one prefix and up to two suffixes. Hunspell's own compounding is not run.
import { DataError } from '../core/errors.js';
import { readBytes } from '../formats/bytes.js';

/** A special flag that the dictionary does not define is undefined, which no set holds. */
type Flags = ReadonlySet<string | undefined>;

interface Affix {
  readonly flag: string;
  readonly isPrefix: boolean;
  /** Whether it combines with an affix at the other end. */
  readonly crosses: boolean;
  readonly strip: string;
  readonly add: string;
  readonly condition: RegExp | undefined;
  /** The flags that the affixed word gets. */
  readonly flags: Flags;
}

interface AffixRules {
  readonly affixes: ReadonlyMap<string | undefined, readonly Affix[]>;
  readonly parseFlags: (field: string) => Flags;
  /** Whether an affix may strip the whole word. */
  readonly fullStrip: boolean;
  /** The flag of words that are wrong, even if other entries would give them. */
  readonly forbidden?: string;
  /** The flag of words and affixes that are right only inside a compound. */
  readonly bound?: string;
  /** The flag of words and affixes that are right only with one more affix. */
  readonly incomplete?: string;
  /** The flag of prefixes and suffixes that need each other. */
  readonly circumfix?: string;
}

export type FormVisitor = (form: string, stem: string) => void;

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
  const parseFlags = (field: string): Flags =>
    new Set(split(aliases.length > 0 ? (aliases[Number(field)] ?? '') : field));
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
      flag,
      isPrefix: kind === 'PFX',
      crosses,
      strip: strip === '0' ? '' : strip,
      add: add === '0' ? '' : add,
      condition: conditionPattern(condition, kind === 'PFX'),
      flags: flags ? parseFlags(flags) : new Set(),
    });
  }
  return {
    affixes,
    parseFlags,
    fullStrip: valuesOf('FULLSTRIP').length > 0,
    forbidden: valuesOf('FORBIDDENWORD')[0],
    bound: valuesOf('ONLYINCOMPOUND')[0],
    incomplete: valuesOf('NEEDAFFIX', 'PSEUDOROOT')[0],
    circumfix: valuesOf('CIRCUMFIX')[0],
  };
}

/** A stem's affixes. `outer` is a second suffix. */
interface Derivation {
  readonly prefix?: Affix;
  readonly suffix?: Affix;
  readonly outer?: Affix;
}

/** Whether Hunspell accepts these affixes on a stem with these flags. It looks at no special flag of a second suffix. */
function isAllowed({ bound, incomplete, circumfix }: AffixRules, stem: Flags, derivation: Derivation): boolean {
  const { suffix, outer } = derivation;
  let { prefix } = derivation;
  if (prefix && ((!outer && prefix.flags.has(bound)) || (suffix && !(prefix.crosses && (outer ?? suffix).crosses))))
    return false;
  if (!suffix) return !(prefix?.flags ?? stem).has(incomplete) && (!prefix || stem.has(prefix.flag));
  // A prefix that the second suffix allows is no concern of the first.
  if (prefix && outer?.flags.has(prefix.flag)) prefix = undefined;
  if (suffix.flags.has(bound) || suffix.flags.has(circumfix) !== Boolean(prefix?.flags.has(circumfix))) return false;
  if (!outer && suffix.flags.has(incomplete) && (!prefix || prefix.flags.has(incomplete))) return false;
  if (!prefix) return stem.has(suffix.flag);
  const isOffered = (affix: Affix, other: Affix): boolean => stem.has(affix.flag) || other.flags.has(affix.flag);
  return suffix.crosses && isOffered(prefix, suffix) && isOffered(suffix, prefix);
}

/** Hunspell judges a word by the first reading that it finds: the listed word, then by these steps, short affixes first. */
function searchOrder({ prefix, suffix, outer }: Derivation): number {
  const step = outer ? (prefix ? 4 : 3) : prefix ? 1 : suffix ? 2 : 0;
  const lengths = [prefix, outer, suffix].map((affix) => (affix ? affix.add.length + 1 : 0));
  return lengths.reduce((order, length) => 256 * order + length, step);
}

class Expander {
  /** Dictionaries have few distinct sets of flags, so the affixes of each are looked up once. */
  private readonly offered: Map<Flags, { prefixes: Affix[]; suffixes: Affix[] }> = new Map();

  constructor(private readonly rules: AffixRules) {}

  attach(word: string, affix: Affix | undefined): string | undefined {
    if (!affix) return word;
    const { isPrefix, strip, add, condition } = affix;
    if (!(isPrefix ? word.startsWith(strip) : word.endsWith(strip))) return undefined;
    if ((word.length === strip.length && !this.rules.fullStrip) || condition?.test(word) === false) return undefined;
    return isPrefix ? add + word.slice(strip.length) : word.slice(0, word.length - strip.length) + add;
  }

  expand(stem: string, flags: Flags, visit: (form: string, derivation: Derivation) => void): void {
    const own = this.affixesOf(flags);
    const finish = (word: string, prefixes: readonly Affix[], suffix?: Affix, outer?: Affix): void => {
      for (const prefix of [undefined, ...prefixes]) {
        const derivation = { prefix, suffix, outer };
        const form = isAllowed(this.rules, flags, derivation) && this.attach(word, prefix);
        if (form) visit(form, derivation);
      }
    };
    finish(stem, own.prefixes);
    const lent = own.prefixes.flatMap((prefix) => this.affixesOf(prefix.flags).suffixes);
    for (const suffix of lent.length > 0 ? new Set([...own.suffixes, ...lent]) : own.suffixes) {
      const word = this.attach(stem, suffix);
      if (!word) continue;
      const next = this.affixesOf(suffix.flags);
      const prefixes = own.prefixes.concat(next.prefixes);
      finish(word, prefixes, suffix);
      for (const outer of next.suffixes) {
        const longer = this.attach(word, outer);
        if (longer) finish(longer, prefixes.concat(this.affixesOf(outer.flags).prefixes), suffix, outer);
      }
    }
  }

  private affixesOf(flags: Flags): { prefixes: Affix[]; suffixes: Affix[] } {
    let offered = this.offered.get(flags);
    if (offered) return offered;
    const all = [...flags].flatMap((flag) => this.rules.affixes.get(flag) ?? []);
    offered = { prefixes: all.filter(({ isPrefix }) => isPrefix), suffixes: all.filter(({ isPrefix }) => !isPrefix) };
    this.offered.set(flags, offered);
    return offered;
  }
}

function parseStems(dictionary: string, { parseFlags }: AffixRules): { stem: string; flags: Flags }[] {
  const flagSets = new Map<string, Flags>();
  return dictionary.split(/\r\n?|\n/).flatMap((line, index) => {
    // Indented lines are comments, and the first line is a count.
    if (/^(\s|#|$)/.test(line) || (index === 0 && /^\d+(\s|$)/.test(line))) return [];
    const [, stem, field = ''] = /^((?:\\\/|[^/\t])+?)(?:\/(\S*).*|\t.*| +\w\w:.*|\s*)$/.exec(line) ?? [];
    const flags = flagSets.get(field) ?? parseFlags(field);
    flagSets.set(field, flags);
    return stem === undefined ? [] : { stem: stem.replaceAll('\\/', '/'), flags };
  });
}

/** Visits every form of every stem; a form that arises in several ways is visited as often. */
function expandHunspell(dictionary: string, affixes: string, visit: FormVisitor): void {
  const rules = parseAffixes(affixes);
  const expander = new Expander(rules);
  const stems = parseStems(dictionary, rules);
  const forbiddenAt = new Map<string, number>();
  const listed = new Set<string>();
  for (const { stem, flags } of stems) {
    const isFirst = listed.size < listed.add(stem).size;
    if (!flags.has(rules.forbidden)) continue;
    if (isFirst) forbiddenAt.set(stem, 0);
    expander.expand(stem, flags, (form, derivation) => {
      const order = searchOrder(derivation);
      if (order > 0) forbiddenAt.set(form, Math.min(order, forbiddenAt.get(form) ?? Infinity));
    });
  }
  for (const { stem, flags } of stems) {
    if (flags.has(rules.forbidden) || flags.has(rules.bound)) continue;
    expander.expand(stem, flags, (form, derivation) => {
      const barrier = forbiddenAt.get(form);
      if (barrier !== undefined && barrier <= searchOrder(derivation)) return;
      // A prefix makes another word, but a circumfix only inflects.
      const { prefix } = derivation;
      visit(form, (!prefix?.flags.has(rules.circumfix) && expander.attach(stem, prefix)) || stem);
    });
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
