import { checksComponent } from '../checks/component.js';
import { fixedSpansComponent } from '../checks/fixed-spans.js';
import { compoundsComponent } from '../compounds/component.js';
import { confidenceComponent } from '../confidence/component.js';
import type { Component } from '../engine/component.js';
import {
  CORE_DEFAULTS,
  CORE_FAST,
  CORE_FORMATS,
  type CoreParts,
  type CoreSettings,
  type ModelWith,
  type PartFormats,
} from '../engine/model.js';
import { glossaryComponent } from '../glossary/component.js';
import { agreementComponent, syntaxComponent } from '../grammar/component.js';
import { memoryComponent } from '../memory/component.js';
import { neuralComponent } from '../neural/component.js';
import { ownCompoundRules, pluginsComponent } from '../plugins/component.js';
import { bilingualComponent } from '../tables/bilingual.js';
import { tablesComponent } from '../tables/component.js';
import { factorsComponent } from '../tables/factors.js';
import { variantsComponent } from '../tables/variants.js';
import { transferComponent } from '../transfer/component.js';

// The list of components, and the whole model as their sum.

/** The order is that of every hook, and of the features. A component may read the parts and notes of earlier ones. */
const LIST = [
  tablesComponent,
  bilingualComponent,
  factorsComponent,
  neuralComponent,
  syntaxComponent,
  transferComponent,
  compoundsComponent(ownCompoundRules),
  agreementComponent,
  glossaryComponent,
  memoryComponent,
  fixedSpansComponent,
  variantsComponent,
  pluginsComponent,
  confidenceComponent,
  checksComponent,
] as const;

export const COMPONENTS: readonly Component[] = LIST;

type PartsOf<List> = List extends readonly [Component<infer Parts, infer _Settings, infer _Reads>, ...infer Rest]
  ? Parts & PartsOf<Rest>
  : unknown;
type SettingsOf<List> = List extends readonly [Component<infer _Parts, infer Settings, infer _Reads>, ...infer Rest]
  ? Settings & SettingsOf<Rest>
  : unknown;

export type ModelParts = CoreParts & PartsOf<typeof LIST>;
export type ModelSettings = CoreSettings & SettingsOf<typeof LIST>;
export type ModelData = ModelWith<ModelParts, ModelSettings>;

const sumOf = <Sum>(core: object, own: (component: Component) => unknown): Sum =>
  Object.assign({}, core, ...COMPONENTS.map(own));

export const PART_FORMATS: PartFormats = sumOf(CORE_FORMATS, ({ parts }) => parts);
export const DEFAULT_SETTINGS: ModelSettings = sumOf(CORE_DEFAULTS, ({ settings }) => settings?.defaults);
export const FAST_SETTINGS: Partial<ModelSettings> = sumOf(CORE_FAST, ({ settings }) => settings?.fast);
