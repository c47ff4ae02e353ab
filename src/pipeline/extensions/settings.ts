import { z } from 'zod';
import { messageOf } from '../../core/errors.js';
import { checkFormula } from './formula-uses.js';
import { NAME_PATTERN, NAME_RULE } from './plugins.js';
import { parsePatterns } from './tag-pattern.js';

/** Turns a check that throws into a refinement. */
function passing<Value>(check: (value: Value) => unknown): (value: Value, context: z.RefinementCtx) => void {
  return (value, context) => {
    try {
      check(value);
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
    }
  };
}

const formulaOver = (over: 'gap' | 'cut'): z.ZodString =>
  z.string().superRefine(passing((text: string) => checkFormula(text, over)));

const featureSchema = z
  .strictObject({
    pattern: z.union([z.string(), z.array(z.string())]).superRefine(passing(parsePatterns)),
    formula: formulaOver('gap'),
    weight: z.number(),
  })
  .partial()
  .refine(({ pattern, formula }) => (pattern === undefined) !== (formula === undefined), {
    message: 'give either a "pattern" or a "formula"',
  });

export type FeatureSetting = z.output<typeof featureSchema>;

/** The settings of `train` that describe the user's own features, splitter and merger. */
export const extensionSettingsShape = {
  features: z
    .record(z.string(), featureSchema)
    .refine((features) => Object.keys(features).every((name) => NAME_PATTERN.test(name)), { message: NAME_RULE }),
  splitScore: formulaOver('cut'),
  mergeWhen: formulaOver('gap'),
};
