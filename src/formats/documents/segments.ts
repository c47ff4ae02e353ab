// From pieces to segments and back. A translation that has lost or damaged a tag or placeholder is not used:
// the stretches of text between them are then translated one by one, which cannot harm them.
import { findMnemonic, restoreMnemonic } from './mnemonics.js';
import { append, carve, isSpan, type Piece, roleOf } from './pieces.js';
import { PLACEHOLDER, placeholderSignature } from './placeholders.js';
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

export class SegmentTranslator {
  /** Segments that were wanted but have no answer yet. They stay as they are for now. */
  readonly unanswered = new Set<string>();

  constructor(private readonly answers: ReadonlyMap<string, string>) {}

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
    const children = this.translate(piece.children, rules);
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
    const segment = new TaggedSegment(pieces);
    const mnemonic = rules.mnemonics ? findMnemonic(segment.text) : undefined;
    const source = mnemonic?.text ?? segment.text;
    let translation = this.ask(source);
    if (translation === source) return pieces;
    if (!this.isSound(source, translation, rules) || !segment.read(translation)) {
      translation = this.askInParts(source, rules);
      if (translation === source || !this.isSound(source, translation, rules)) return pieces;
    }
    // A translation from the memory may bring its own mnemonic.
    if (mnemonic && !findMnemonic(translation)) translation = restoreMnemonic(translation, mnemonic);
    const translated = segment.read(translation);
    return translated ? rewrap(translated, segment.wraps) : pieces;
  }

  private isSound(source: string, translation: string, { sigil }: SegmentRules): boolean {
    const signature = (text: string): string => placeholderSignature(text.replace(NUMBERED_TAG, ''), sigil);
    return /\S/.test(translation.replace(NUMBERED_TAG, '')) && signature(source) === signature(translation);
  }

  /** The translation of `source`, or `source` itself if there is none or it differs only in form. */
  private ask(source: string): string {
    if (!hasWords(source)) return source;
    const segment = oneLine(source);
    const answer = this.answers.get(segment);
    if (answer === undefined) this.unanswered.add(segment);
    const translation = oneLine(answer ?? segment);
    return translation.normalize('NFC') === segment.normalize('NFC') ? source : translation;
  }

  private askInParts(source: string, rules: SegmentRules): string {
    const parts = carve(source, PROTECTED, ([kept]) => ({ kept })).map((part) => {
      if (typeof part !== 'string') return part.kept;
      const [before, core, after] = splitPadding(part);
      const translation = this.ask(core).replace(NUMBERED_TAG, '');
      return this.isSound(core, translation, rules) ? before + translation + after : part;
    });
    return parts.join('');
  }
}
