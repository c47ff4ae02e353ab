// Builds a term's candidates from the translations of its parts, by patterns applied to ever longer spans.
import { parseTag } from '../morphology/tags.js';
import { INNER_HYPHEN } from '../text/marks.js';
import type { Template } from '../transfer/pattern.js';
import { remember } from '../core/memo.js';
import { type Sense } from '../transfer/sense.js';
import type { Filling, Writer } from '../transfer/writer.js';
import { sentencesInBoth } from './association.js';
import type { EvidenceFinder } from './evidence.js';
import { HEAD, MODIFIER, weighted, WHOLE, type FeatureSpace } from './features.js';
import type { Lattice } from './lattice.js';
import { Matcher } from './matcher.js';
import type { Languages, PartOption, PartOptions, Role } from './part-options.js';
import { isWrittenApart, mustBeBound } from './spelling.js';
import type { TermPatterns } from './term-model.js';
import { wordsAsPhrase } from './text-counts.js';

/** A translation of a span. */
export interface Item {
  readonly form: string;
  readonly features: readonly number[];
  readonly score: number;
  /** In the order of the source. */
  readonly parts: readonly PartOption[];
  /** Absent for a single part. */
  readonly built?: Building;
}

export interface Building {
  readonly template: Template;
  /** What was written for each slot; nothing for one that the template leaves out. */
  readonly slots: readonly string[];
  readonly head: number;
  /** The template's share among those that match. */
  readonly chance: number;
}

interface Choice {
  readonly template: Template;
  readonly chance: number;
  readonly items: readonly (Item | undefined)[];
  readonly score: number;
}

export interface ChartTools extends Languages {
  readonly finder: EvidenceFinder;
  readonly options: PartOptions;
  readonly patterns: TermPatterns;
  readonly space: FeatureSpace;
  readonly weights: readonly number[];
  readonly writer: Writer;
}

const MAX_ITEMS = { whole: 20, inner: 6 };
/** Choices that score this far below the best are dropped. */
const BEAM = 7;
/** The best choice of a rare template is kept further down, since the target text may yet speak for it. */
const TEMPLATE_BEAM = 11;
/** Inside a longer term, only templates with this chance are tried. */
const MIN_INNER_CHANCE = 0.04;
const MIN_CHANCE = 0.0005;

/** The slot that is written last before any preposition. */
function headOf({ pieces }: Template): number {
  let head = -1;
  for (const piece of pieces) {
    if ('slot' in piece) head = piece.slot;
    else if (head >= 0 && !piece.closed && piece.word !== INNER_HYPHEN && !piece.word.startsWith("'")) break;
  }
  return head;
}

const byScore = (a: { score: number }, b: { score: number }): number => b.score - a.score;

export class Chart {
  private readonly items: Map<string, Item[]> = new Map();
  private readonly matcher: Matcher;
  private readonly last: number;

  constructor(
    private readonly lattice: Lattice,
    private readonly tools: ChartTools,
  ) {
    this.matcher = new Matcher(lattice, tools.patterns, tools.source);
    this.last = lattice.cuts.length - 1;
  }

  /** The translations of the whole term. Several may have the same form. */
  candidates(): Item[] {
    return this.itemsOf(0, this.last, 'head');
  }

  private itemsOf(from: number, to: number, role: Role): Item[] {
    return remember(this.items, `${from} ${to} ${role}`, () => {
      const isWhole = from === 0 && to === this.last;
      const single = this.singleItems(from, to, role);
      const built = single[0]?.parts[0].basis === 'glossary' ? [] : this.builtItems(from, to, role, isWhole);
      const items = [...single, ...built].sort(byScore);
      const obeying = items.filter(({ parts }) => parts.some(({ basis }) => basis === 'glossary'));
      return (obeying.length > 0 ? obeying : items).slice(0, isWhole ? undefined : MAX_ITEMS.whole / 2);
    });
  }

  private singleItems(from: number, to: number, role: Role): Item[] {
    const { options, weights } = this.tools;
    const near = this.sentencesOfOthers(from, to);
    const index = (role === 'head' ? HEAD : MODIFIER).nearOtherWords;
    return this.lattice.unitsOf(from, to).flatMap((unit) => {
      const { total, lemmas } = this.tools.finder.of(unit.phrase);
      const shared = lemmas.map(({ sentences }) =>
        near.reduce((sum, list) => sum + sentencesInBoth(sentences, list), 0),
      );
      const allShared = shared.reduce((sum, count) => sum + count, 0);
      const wellSpelt = options
        .of(unit, role)
        .filter(({ form, basis }) => basis !== 'memory' || !isWrittenApart(form, this.tools));
      return wellSpelt.map((part): Item => {
        const features = part.features.slice();
        if (part.evidence && allShared > 0) {
          const usual = (part.evidence.tally.count + 0.5) / (total.count + 1);
          const share = (Math.sqrt(shared[lemmas.indexOf(part.evidence)] ?? 0) + usual) / (Math.sqrt(allShared) + 1);
          features[index] = Math.log((share + 0.05) / (usual + 0.05));
        }
        return { form: part.form, features, score: weighted(weights, features), parts: [part] };
      });
    });
  }

  /** Lists of the memory's sentences that hold the parts next to the span. */
  private sentencesOfOthers(from: number, to: number): Int32Array[] {
    const units = [
      ...(from > 0 ? this.nearestUnits(from, -1) : []),
      ...(to < this.last ? this.nearestUnits(to, 1) : []),
    ];
    return units.map((phrase) => this.tools.finder.of(phrase).sentences);
  }

  private nearestUnits(cut: number, direction: 1 | -1): string[] {
    for (let other = cut + direction; other >= 0 && other <= this.last; other += direction) {
      const [unit] = this.lattice.unitsOf(Math.min(cut, other), Math.max(cut, other));
      if (unit) return this.tools.source.isContent(unit.phrase) ? [unit.phrase] : [];
    }
    return [];
  }

  private builtItems(from: number, to: number, role: Role, isWhole: boolean): Item[] {
    const choices: Choice[] = [];
    const bestOfTemplate = new Map<string, Choice>();
    for (const { cuts, templates } of this.matcher.matches(from, to)) {
      for (const { template, chance } of templates.values()) {
        if (chance < (isWhole ? MIN_CHANCE : MIN_INNER_CHANCE)) continue;
        const found = this.choicesOf(template, chance, cuts, role);
        choices.push(...found);
        if (found.length > 0 && found[0].score > (bestOfTemplate.get(template.text)?.score ?? -Infinity))
          bestOfTemplate.set(template.text, found[0]);
      }
    }
    choices.sort(byScore);
    const isWithin = (beam: number) => (choice: Choice) => choice.score > choices[0].score - beam;
    const kept = choices.slice(0, MAX_ITEMS[isWhole ? 'whole' : 'inner']).filter(isWithin(BEAM));
    const rare = isWhole ? [...bestOfTemplate.values()].filter(isWithin(TEMPLATE_BEAM)) : [];
    return [...new Set([...kept, ...rare])].flatMap((choice) => this.build(choice));
  }

  private cannotStandApart({ parts }: Item): boolean {
    const { unit, form } = parts[parts.length - 1];
    return mustBeBound(form, this.tools, unit.phrase);
  }

  /** The best ways to fill the template's slots, best first. */
  private choicesOf(template: Template, chance: number, cuts: readonly number[], role: Role): Choice[] {
    const { weights, space } = this.tools;
    const { pieces } = template;
    const head = headOf(template);
    const final = pieces[pieces.length - 1];
    if (role === 'bound' && !('slot' in final && final.slot === head)) return [];
    const score = weights[WHOLE.pattern] * Math.log(chance) + weights[space.ofTemplate(template.text)];
    let choices: Choice[] = [{ template, chance, items: [], score }];
    for (let slot = 0; slot + 1 < cuts.length; slot++) {
      const at = pieces.findIndex((piece) => 'slot' in piece && piece.slot === slot);
      const next = pieces[at + 1];
      const isBound = next !== undefined && next.closed && 'slot' in next;
      const own = slot === head ? role : isBound ? 'bound' : cuts[slot + 1] === this.last ? 'head' : 'modifier';
      const isOpen = own === 'modifier' && next !== undefined && 'slot' in next;
      const found = at < 0 ? undefined : this.itemsOf(cuts[slot], cuts[slot + 1], own);
      const items = found?.filter((item) => !isOpen || !this.cannotStandApart(item)) ?? [undefined];
      const limit = chance < MIN_INNER_CHANCE ? 2 : MAX_ITEMS.whole;
      const extended: Choice[] = [];
      choices.forEach((choice, rank) => {
        // The k-th best of one list with the n-th of another is at best the (k × n)-th best in all.
        for (const item of items.slice(0, Math.ceil(limit / (rank + 1))))
          extended.push({ template, chance, items: [...choice.items, item], score: choice.score + (item?.score ?? 0) });
      });
      choices = extended.sort(byScore).slice(0, limit);
    }
    return choices;
  }

  private fill({ template, items }: Choice): Filling[] {
    const { writer, target } = this.tools;
    const inflects = items.map((_, slot) =>
      template.pieces.some((piece) => 'slot' in piece && piece.slot === slot && Object.keys(piece.features).length > 0),
    );
    if (!inflects.includes(true))
      return writer.place(
        template,
        items.map((item) => item?.form.split(' ') ?? []),
      );
    const senses = items.map((item, slot): Sense[] => {
      const form = item?.form ?? '';
      if (!inflects[slot])
        return [{ form, lemma: form, tag: 'X', probability: 1, translation: { words: form.split(' ') } }];
      const { lemma, readings } = target.of(form);
      const upos = inflectedAs(template, slot) ?? parseTag(readings[0].tag).upos;
      const citation = upos === 'NOUN' ? lemma : (readings.find(({ tag }) => tag.startsWith(upos))?.lemma ?? lemma);
      return [{ form, lemma, tag: upos, probability: 1, translation: { words: citation.split(' '), upos } }];
    });
    return writer.fill(template, senses);
  }

  private build(choice: Choice): Item[] {
    const { template, chance, items } = choice;
    const { weights, space, counts } = this.tools;
    const written = items.filter((item) => item !== undefined);
    const parts = written.flatMap((item) => item.parts);
    const sum = written[0].features.slice();
    for (const { features } of written.slice(1))
      for (let index = 0; index < sum.length; index++) sum[index] += features[index];
    sum[WHOLE.pattern] += Math.log(chance);
    sum[space.ofTemplate(template.text)]++;
    for (const { form, built, parts: inner } of written) {
      if (!built) continue;
      const last = inner[inner.length - 1];
      const plain = last.role === 'bound' ? form.slice(0, form.length - last.form.length) + last.lemma : form;
      sum[WHOLE.innerFrequency] += Math.log1p(
        counts.count(counts.idsOf(plain)) + (form.includes(' ') ? 0 : counts.wordsStarting(plain)),
      );
      if (last.role === 'bound' && last.form.endsWith('s') && !last.lemma.endsWith('s')) sum[WHOLE.linkAfterCompound]++;
      if (last.role === 'bound' && form.includes(' ')) sum[WHOLE.openInsideCompound]++;
    }
    const [left, right] = [written[0].parts.at(-1), written[1]?.parts[0]];
    if (left && right && (left.lemma.endsWith(right.lemma) || right.lemma.startsWith(left.lemma)))
      sum[WHOLE.repeatedWord]++;
    if (left?.evidence && right?.evidence)
      sum[WHOLE.together] += Math.log1p(sentencesInBoth(left.evidence.sentences, right.evidence.sentences));
    return this.fill(choice)
      .slice(0, 2)
      .map((filling, rank) => {
        const features = rank === 0 && filling.probability === 1 ? sum : sum.slice();
        features[WHOLE.inflection] += Math.log(filling.probability);
        const built = { template, chance, slots: filling.parts.map(wordsAsPhrase), head: headOf(template) };
        return { form: wordsAsPhrase(filling.words), features, score: weighted(weights, features), parts, built };
      });
  }
}

/** The part of speech that a slot's features call for: what agrees with another word is an adjective. */
function inflectedAs({ pieces }: Template, slot: number): 'NOUN' | 'ADJ' | 'VERB' | undefined {
  const piece = pieces.find((other) => 'slot' in other && other.slot === slot);
  if (!piece || !('slot' in piece)) return undefined;
  if (piece.features.VerbForm !== undefined) return 'VERB';
  return piece.features.Degree === undefined ? 'NOUN' : 'ADJ';
}
