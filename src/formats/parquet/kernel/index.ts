/**
 * The hot loops of Parquet, in AssemblyScript. They work on addresses that ../loops.ts chooses, and may read or write up
 * to 64 bytes past the end of a range. A decoder gives -1 for input that is damaged.
 */
export { crc32 } from './crc32';
export { decodeDeltas } from './deltas';
export { buildDictionary, dictionaryEnd, findBounds, greatest, least } from './dictionary';
export { countLevel, decodeHybrid, encodeHybrid } from './hybrid';
export { writeRanges } from './plain';
export { compressSnappy, decompressSnappy } from './snappy';
export { isUtf8 } from './utf8';
