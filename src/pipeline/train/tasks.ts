export * from './table-tasks.js';
export * from './tuning-tasks.js';
export { freeGarbageTask } from './large-corpus.js';
