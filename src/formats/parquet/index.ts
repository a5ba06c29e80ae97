import type { FileFormat } from '../format.js';

export const parquet: FileFormat = {
  name: 'parquet',
  extensions: ['parquet'],
  writer: async () => (await import('./writer.js')).parquetWriter,
};
