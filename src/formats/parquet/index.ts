import type { FileFormat } from '../format.js';

export const parquet: FileFormat = {
  name: 'parquet',
  extensions: ['parquet'],
  reader: async () => (await import('./read/index.js')).parquetReader,
  writer: async () => (await import('./write/index.js')).parquetWriter,
};
