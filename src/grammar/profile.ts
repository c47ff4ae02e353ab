// The sections of a language profile that the grammar reads; docs/grammar.md describes them.
import type { Language } from '../language/language.js';

export type Syntax = NonNullable<Language['syntax']>;
export type WordOrder = NonNullable<Language['order']>;
export type AgreementProfile = NonNullable<Language['agreement']>;

/** The items of a list such as `that:0.5 if`, each with its cost, which is 0 unless given. */
export function costedItems(list: string): [item: string, cost: number][] {
  return list.split(' ').map((written) => {
    const [, item = written, cost = 0] = /^(.+):(-?[\d.]+)$/.exec(written) ?? [];
    return [item, Number(cost)];
  });
}
