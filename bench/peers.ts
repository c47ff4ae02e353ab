// Runs other people's programs beside ours. They are built outside the repository, each in its own checkout
// under the folder given as `--peers DIR`:
//
//   mosesdecoder/bin/        moses, moses2, CreateProbingPT, lmplz, build_binary, and the training and tuning programs
//   mosesdecoder/scripts/
//   fast_align/build/        fast_align, atools
//   eflomal/src/             eflomal
//   mgiza/mgizapp/bin/       mgiza, mkcls, snt2cooc
//   mgiza/mgizapp/scripts/   merge_alignment.py
//
// Converting data to a peer's own format is never timed. `hasPeer` tells which peers are there.
export { timeEflomal, timeFastAlign } from './peers/aligners.js';
export { prepareDecoders, timeDecoder, type DecoderSetup } from './peers/decoders.js';
export { timeKenLm } from './peers/kenlm.js';
export { timeMosesTraining } from './peers/moses-training.js';
export { hasPeer, type PeerOptions } from './peers/programs.js';
