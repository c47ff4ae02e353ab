// The public library. Everything exported here is kept in every later release.
export { DataError, UsageError } from './core/errors.js';
