// The ARPA text format: counts under \data\, then a section for each length of n-gram, with base-10 logarithms.
export { readArpa } from './arpa-reader.js';
export { arpaChunks, arpaLines } from './arpa-writer.js';
