import type { FileFormat } from '../format.js';
import { CSV_OPTIONS } from './option-names.js';

export const csv: FileFormat = {
  name: 'csv',
  extensions: ['csv'],
  optionNames: CSV_OPTIONS,
  plainOptions: [['detect', 'true']],
  reader: async () => (await import('./reader.js')).csvReader('csv'),
  writer: async () => (await import('./writer.js')).csvWriter('csv'),
};

/** Spark has no such format, so its layout is detected under any syntax. */
export const tsv: FileFormat = {
  ...csv,
  name: 'tsv',
  extensions: ['tsv', 'tab'],
  reader: async () => (await import('./reader.js')).csvReader('tsv'),
  writer: async () => (await import('./writer.js')).csvWriter('tsv'),
};
