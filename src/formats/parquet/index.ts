import type { FileFormat } from '../format.js';

export const PARQUET_OPTIONS = ['mergeSchema', 'datetimeRebaseMode', 'int96RebaseMode'];

export const parquet: FileFormat = {
  name: 'parquet',
  extensions: ['parquet'],
  optionNames: PARQUET_OPTIONS,
  reader: async () => (await import('./read/index.js')).parquetReader,
  writer: async () => (await import('./write/index.js')).parquetWriter,
};
