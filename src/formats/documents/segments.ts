// From pieces to segments and back. One walk over a document serves both to list its segments and to put their
// translations in, so the two cannot disagree on what the segments are.
import { findMnemonic, type Mnemonic, restoreMnemonic } from './mnemonics.js';
import { append, carve, isSpan, type Piece, roleOf } from './pieces.js';
import { hasPlaceholdersOf, PLACEHOLDER, placeholderSignature } from './placeholders.js';
import type { SegmentTranslation } from './provenance.js';
import { isTransparent, NUMBERED_TAG, TaggedSegment } from './tagged-segment.js';
import { rewrap } from './wrapping.js';

export interface SegmentRules {
  /** Whether `_`, `&` and `~` may mark a letter. */
  readonly mnemonics?: boolean;
  /** In a format string, the character that begins a directive. */
  readonly sigil?: '%' | '$' | '~';
}

const PROTECTED = new RegExp(`${NUMBERED_TAG.source}|${PLACEHOLDER}`, 'gu');
const NOT_ON_ONE_LINE = /[\p{Cc}\u2028\u2029]+/gu;
const NOT_A_CHARACTER = /[\uFFFE\uFFFF\p{Surrogate}]/gu;

const hasWords = (text: string): boolean => /\p{L}/u.test(text.replace(PROTECTED, ''));
const oneLine = (text: string): string => text.replace(NOT_ON_ONE_LINE, ' ').replace(NOT_A_CHARACTER, '').trim();

function endsSegment(piece: Piece): boolean {
  return roleOf(piece) === 'break' || (isTransparent(piece) && piece.children.some(endsSegment));
}

function isPadding(piece: Piece): boolean {
  if (typeof piece === 'string') return piece.trim() === '';
  if (isSpan(piece)) return piece.role !== 'fixed' && piece.role !== 'frozen' && piece.children.every(isPadding);
  return piece.role === 'silent' || piece.role === 'wrap';
}

/** Splits off the space at both ends: before, between, after. */
function splitPadding(text: string): [string, string, string] {
  const start = text.length - text.trimStart().length;
  const core = text.trim();
  return [text.slice(0, start), core, text.slice(start + core.length)];
}

const sameItems = <T>(a: readonly T[], b: readonly T[]): boolean => a.every((item, index) => item === b[index]);

/** One segment where it stands, with the ways to judge a translation of it. */
export class Slot {
  /** On one line, and without its mnemonic. */
  readonly source: string;
  readonly tagged: TaggedSegment;
  private readonly mnemonic: Mnemonic | undefined;

  constructor(
    private readonly pieces: readonly Piece[],
    private readonly rules: SegmentRules,
    /** The labels of the branches that it lies in, as in `[female][one]`. */
    readonly branch: string,
    readonly line: number | undefined,
  ) {
    this.tagged = new TaggedSegment(pieces);
    this.mnemonic = rules.mnemonics ? findMnemonic(this.tagged.text) : undefined;
    this.source = oneLine(this.mnemonic?.text ?? this.tagged.text);
  }

  /** Whether it has every tag and placeholder once, and in their order where that counts. */
  accepts(translation: string): boolean {
    const text = oneLine(translation);
    return this.isSound(this.source, text) && this.tagged.read(text) !== undefined;
  }

  /** Why a translation cannot be written. A person may number placeholders, and spell out the count in a plural form. */
  faultOf(translation: string, isPluralForm: boolean): string | undefined {
    const text = oneLine(translation);
    if (!/\S/.test(text.replace(NUMBERED_TAG, ''))) return 'it has no text';
    if (!this.tagged.read(text)) return 'it must have each tag of the source once, nested in the same way';
    const fits = this.isSound(this.source, text) || hasPlaceholdersOf(this.source, text, isPluralForm);
    return fits ? undefined : 'its placeholders are not those of the source';
  }

  /** Translates the stretches between the tags and placeholders one by one, which cannot harm those. */
  inParts(translate: (stretch: string) => string): string {
    const parts = carve(this.source, PROTECTED, ([kept]) => ({ kept })).map((part) => {
      if (typeof part !== 'string') return part.kept;
      if (!hasWords(part)) return part;
      const [before, core, after] = splitPadding(part);
      const translation = oneLine(translate(core)).replace(NUMBERED_TAG, '');
      return this.isSound(core, translation) ? before + translation + after : part;
    });
    return this.accepts(parts.join('')) ? parts.join('') : this.source;
  }

  /** The source's own pieces if the translation differs from it only in form. */
  filledWith(translation: string): readonly Piece[] {
    let text = oneLine(translation);
    if (text.normalize('NFC') === this.source.normalize('NFC')) return this.pieces;
    // A translation from the memory may bring its own mnemonic.
    if (this.mnemonic && !findMnemonic(text)) text = restoreMnemonic(text, this.mnemonic);
    const pieces = this.tagged.read(text);
    return pieces ? rewrap(pieces, this.tagged.wraps) : this.pieces;
  }

  private isSound(source: string, translation: string): boolean {
    const signature = (text: string): string => placeholderSignature(text.replace(NUMBERED_TAG, ''), this.rules.sigil);
    return /\S/.test(translation.replace(NUMBERED_TAG, '')) && signature(source) === signature(translation);
  }
}

export class SegmentTranslator {
  /** The segments met so far. */
  readonly slots: Slot[] = [];
  /** Where the walk is, for formats that can tell. */
  line: number | undefined;
  private branch: string = '';

  /** `translations` are in the order of the walk. A segment that has none stays as it is. */
  constructor(readonly translations: readonly (SegmentTranslation | undefined)[] = []) {}

  /** Gives back the very same array if nothing changed, so that the caller can leave the file's bytes alone. */
  translate(pieces: readonly Piece[], rules: SegmentRules = {}): readonly Piece[] {
    const result: Piece[] = [];
    let changed = false;
    let run: Piece[] = [];
    const flush = (): void => {
      const translated = this.translateRun(run, rules);
      changed ||= translated !== undefined;
      for (const piece of translated ?? run) append(result, piece);
      run = [];
    };
    for (const piece of pieces) {
      if (!endsSegment(piece)) {
        append(run, piece);
        continue;
      }
      flush();
      result.push(this.translateInside(piece, rules));
      changed ||= result.at(-1) !== piece;
    }
    flush();
    return changed ? result : pieces;
  }

  private translateInside(piece: Piece, rules: SegmentRules): Piece {
    if (!isSpan(piece) || piece.role === 'frozen') return piece;
    const outer = this.branch;
    if (piece.label !== undefined) this.branch += `[${piece.label}]`;
    const children = this.translate(piece.children, rules);
    this.branch = outer;
    return children === piece.children ? piece : { ...piece, children };
  }

  private translateSealed(pieces: readonly Piece[], rules: SegmentRules): readonly Piece[] {
    const result = pieces.map((piece) => {
      if (roleOf(piece) === 'sealed') return this.translateInside(piece, rules);
      if (!isTransparent(piece)) return piece;
      const children = this.translateSealed(piece.children, rules);
      return children === piece.children ? piece : { ...piece, children };
    });
    return sameItems(result, pieces) ? pieces : result;
  }

  /** A run has no breaks. Undefined if it is unchanged. */
  private translateRun(run: readonly Piece[], rules: SegmentRules): readonly Piece[] | undefined {
    const first = run.findIndex((piece) => !isPadding(piece));
    if (first < 0) return undefined;
    const end = run.findLastIndex((piece) => !isPadding(piece)) + 1;
    const [before, core, after] = [run.slice(0, first), run.slice(first, end), run.slice(end)];
    if (typeof core[0] === 'string') {
      before.push(splitPadding(core[0])[0]);
      core[0] = core[0].trimStart();
    }
    const last = core[core.length - 1];
    if (typeof last === 'string') {
      after.unshift(splitPadding(last)[2]);
      core[core.length - 1] = last.trimEnd();
    }
    // Markup around the whole segment need not trouble the engine.
    const alone = core.length === 1 && isSpan(core[0]);
    const translated = alone ? [this.translateInside(core[0], rules)] : this.translateCore(core, rules);
    return translated.length === core.length && sameItems(translated, core)
      ? undefined
      : [...before, ...translated, ...after];
  }

  private translateCore(core: readonly Piece[], rules: SegmentRules): readonly Piece[] {
    const pieces = this.translateSealed(core, rules);
    const slot = new Slot(pieces, rules, this.branch, this.line);
    if (!hasWords(slot.source)) return pieces;
    const translation = this.translations[this.slots.push(slot) - 1];
    return translation ? slot.filledWith(translation.text) : pieces;
  }
}
