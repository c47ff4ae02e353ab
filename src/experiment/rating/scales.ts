// The three questions of Orvedal (2020), section 6.2. An answer is a number from 1, and higher is better.

export const RATINGS_FORMAT = 'fuge-ratings';
export const KEY_FORMAT = 'fuge-rating-key';
export const FORMAT_VERSION = 1;

/** The choices are listed from the highest number down. */
export const SCALES = {
  familiarity: {
    question: 'Are you familiar with this term or text?',
    choices: ['Yes', 'No, but I understand it', 'No, and I do not understand it'],
  },
  naturalness: {
    question: 'How natural is the translation?',
    choices: [
      'Perfect',
      'Natural, though I would not put it so myself',
      'Fluent but unnatural, or wrong for the field',
      'Incorrect, as in spelling or spacing, but understandable',
      'Incomprehensible',
    ],
  },
  meaning: { question: 'How much of the meaning does it keep?', choices: ['All', 'Most', 'Some', 'Little', 'None'] },
} as const;

export type ScaleName = keyof typeof SCALES;
/** A rater who gives this familiarity is not shown the translation. */
export const NOT_UNDERSTOOD = 1;

/** What the rating page is given. */
export interface Survey {
  /** Repeated in each file of answers. */
  readonly header: { readonly format: string; readonly version: number; readonly survey: string };
  readonly items: readonly { readonly source: string; readonly translation: string }[];
  readonly from: string;
  readonly to: string;
  readonly fromName: string;
  readonly toName: string;
}
