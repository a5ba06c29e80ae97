import type { FileFormat } from '../format.js';
import { PARQUET_OPTIONS } from './option-names.js';

export const parquet: FileFormat = {
  name: 'parquet',
  extensions: ['parquet'],
  optionNames: PARQUET_OPTIONS,
  reader: async () => (await import('./read/index.js')).parquetReader,
  writer: async () => (await import('./write/index.js')).parquetWriter,
};
