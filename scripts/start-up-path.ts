// The bundler puts this before every entry point, so that what a first translation needs lies in one chunk. Split by
// the commands that share it, it would be sixty files, and each takes a millisecond to find and link on every thread.
import '../src/api/lazy-threads.js';
import '../src/api/open-model.js';
import '../src/pipeline/engine.js';
