export * from './table-tasks.js';
export * from './tuning-tasks.js';
