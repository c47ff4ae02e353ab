// Whole models from and to Moses's text formats.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeFileAtomically } from '../core/atomic-file.js';
import { fileError } from '../core/errors.js';
import { allWords, FIRST_WORD, VocabularyBuilder, type Vocabulary } from '../core/vocabulary.js';
import { CORE_DEFAULTS, type ModelWith } from '../engine/model.js';
import { languagesOf } from '../language/language.js';
import { arpaLines, readArpa } from '../lm/arpa.js';
import { asHashed } from '../lm/flatten.js';
import { phrasesOf } from '../phrases/open.js';
import { exportWord, importWord } from '../text/moses-words.js';
import { OWN_WORDS_COMMENT, readMosesIni, UNKNOWN_WORD_COST } from './moses-ini.js';
import { mosesTableLines, readMosesTables } from './moses-tables.js';

/** The beam of an imported model, in units of its language model's weight. */
const BEAM_IN_LM_WEIGHTS = 15;
const IMPORTED_POP_LIMIT = 100;
const GZIP_BLOCK_CHARACTERS = 1 << 22;
/** The features that Moses has too. */
export const MOSES_FEATURES = [
  'translation',
  'reordering',
  'distortion',
  'lm',
  'wordPenalty',
  'phrasePenalty',
  'unknown',
];

function withOwnWords(escaped: VocabularyBuilder): Vocabulary {
  const builder = new VocabularyBuilder();
  // Ids must not shift, so a word that would collide keeps its escaped spelling.
  for (const word of escaped.words.slice(FIRST_WORD))
    builder.add(builder.find(importWord(word)) ? word : importWord(word));
  return builder.freeze();
}

export async function importMoses(iniFile: string, languages: { from?: string; to?: string } = {}): Promise<ModelWith> {
  const system = await readMosesIni(iniFile);
  const [source, target] = [new VocabularyBuilder(), new VocabularyBuilder()];
  const phrases = await readMosesTables(system, source, target);
  const lm = await readArpa(system.lm, target);
  const { ownLanguages, weights, distortionLimit, optionLimit, popLimit = IMPORTED_POP_LIMIT } = system;
  const freeze = (builder: VocabularyBuilder): Vocabulary => (ownLanguages ? withOwnWords(builder) : builder.freeze());
  const beam = BEAM_IN_LM_WEIGHTS * (Math.abs(weights.lm[0]) || 1);
  const limits = { distortionLimit, optionLimit, popLimit, beam };
  const pair = { from: languages.from ?? ownLanguages?.[0] ?? 'und', to: languages.to ?? ownLanguages?.[1] ?? 'und' };
  return {
    ...pair,
    settings: { ...CORE_DEFAULTS, ...limits, tune: false, words: ownLanguages ? 'fuge' : 'moses' },
    weights,
    parts: { languages: languagesOf(pair), words: { source: freeze(source), target: freeze(target) }, phrases, lm },
  };
}

/** A gzip file may be several streams in a row, which lets us compress block by block. */
function* gzipLines(lines: Iterable<string>): Generator<Uint8Array> {
  let block = '';
  for (const line of lines) {
    block += `${line}\n`;
    if (block.length < GZIP_BLOCK_CHARACTERS) continue;
    yield gzipSync(block, { level: 3 });
    block = '';
  }
  yield gzipSync(block);
}

function iniText({ from, to, settings, weights, parts }: ModelWith): string {
  return `${settings.words === 'fuge' ? `${OWN_WORDS_COMMENT} ${from} ${to}\n` : ''}[input-factors]
0

[mapping]
0 T 0

[distortion-limit]
${settings.distortionLimit}

[feature]
UnknownWordPenalty
WordPenalty
PhrasePenalty
PhraseDictionaryMemory name=TranslationModel0 num-features=${phrasesOf(parts).scoreCount} path=phrase-table.gz input-factor=0 output-factor=0 table-limit=${settings.optionLimit}
LexicalReordering name=LexicalReordering0 num-features=6 type=wbe-msd-bidirectional-fe-allff input-factor=0 output-factor=0 path=reordering-table.gz
Distortion
KENLM name=LM0 factor=0 path=lm.arpa.gz order=${parts.lm.order}

[weight]
UnknownWordPenalty0= ${weights.unknown[0] / UNKNOWN_WORD_COST}
WordPenalty0= ${weights.wordPenalty[0]}
PhrasePenalty0= ${weights.phrasePenalty[0]}
TranslationModel0= ${weights.translation.join(' ')}
LexicalReordering0= ${weights.reordering.join(' ')}
Distortion0= ${weights.distortion[0]}
LM0= ${weights.lm[0]}
`;
}

export async function exportMoses(model: ModelWith, folder: string): Promise<void> {
  const { words, lm } = model.parts;
  const phrases = phrasesOf(model.parts);
  const written = (vocabulary: Vocabulary): string[] =>
    allWords(vocabulary).map((word, id) =>
      id < FIRST_WORD || model.settings.words === 'moses' ? word : exportWord(word),
    );
  const [source, target] = [written(words.source), written(words.target)];
  await mkdir(folder, { recursive: true }).catch((error: unknown) => Promise.reject(fileError(error, folder)));
  await writeFileAtomically(
    join(folder, 'phrase-table.gz'),
    gzipLines(mosesTableLines(phrases, 'phrases', source, target)),
  );
  await writeFileAtomically(
    join(folder, 'reordering-table.gz'),
    gzipLines(mosesTableLines(phrases, 'reordering', source, target)),
  );
  await writeFileAtomically(join(folder, 'lm.arpa.gz'), gzipLines(arpaLines(asHashed(lm), target)));
  await writeFileAtomically(join(folder, 'moses.ini'), iniText(model));
}
