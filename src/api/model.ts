import { checkChoice, UsageError } from '../core/errors.js';
import { asSegments, checkTranslateOptions, type TranslateOptions, type Translation } from '../engine/translation.js';
import type { TermOptions, TermTranslation } from '../terms/term.js';
import { OpenModel } from './open-model.js';

export interface LoadOptions {
  /** Default: all cores. */
  readonly threads?: number;
  /** Files of terms that must be obeyed. */
  readonly glossary?: readonly string[];
  /** Your own modules that the model was trained with. */
  readonly plugins?: readonly string[];
}

export interface Lesson {
  readonly source: string;
  readonly target: string;
  /** A term is obeyed wherever it stands. Default: `correction`. */
  readonly kind?: 'correction' | 'term';
}

export interface Model {
  readonly from: string;
  readonly to: string;
  /** Translates one segment, or several in order. */
  translate(segment: string, options?: TranslateOptions): Promise<Translation>;
  translate(segments: readonly string[], options?: TranslateOptions): Promise<Translation[]>;
  /** Ranked candidates for each term, in order. Give a list in one call: its terms are kept consistent. */
  translateTerms(terms: readonly string[], options?: TermOptions): Promise<TermTranslation[]>;
  /** Stores all the lessons in the model's folder, or none. Every later translation follows them. */
  learn(lessons: readonly Lesson[]): Promise<void>;
  /** Ends the model's threads. */
  close(): Promise<void>;
}

export async function loadModel(folder: string, { threads, glossary, plugins }: LoadOptions = {}): Promise<Model> {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1))
    throw new UsageError('threads must be a whole number from 1');
  const model = await OpenModel.open(folder, { threads, glossary, plugins });
  await model.engines.ready.catch(async (error: unknown) => {
    await model.close();
    throw error;
  });
  const translate = async (input: string | readonly string[], options: TranslateOptions = {}): Promise<unknown> => {
    checkTranslateOptions(options, model.data.weights);
    const translations = await model.translate(asSegments(input), options);
    return typeof input === 'string' ? translations[0] : translations;
  };
  return {
    from: model.data.from,
    to: model.data.to,
    translate: translate as Model['translate'],
    async translateTerms(terms, options) {
      const { translateTerms } = await import('../terms/translate-terms.js');
      await model.refresh();
      return translateTerms(model.engines, asSegments(terms), options);
    },
    async learn(lessons) {
      if (!Array.isArray(lessons)) throw new UsageError('expected an array of { source, target }');
      const entries = lessons.map(({ source, target, kind = 'correction' }: Lesson) => {
        asSegments([source, target]);
        checkChoice('kind', kind, ['correction', 'term']);
        return { kind, source, target };
      });
      await model.learn(entries);
    },
    close: () => model.close(),
  };
}
