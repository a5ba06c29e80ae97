import type { FileFormat } from '../format.js';

export const csv: FileFormat = {
  name: 'csv',
  extensions: ['csv'],
  writer: async () => (await import('./writer.js')).csvWriter('csv'),
};

export const tsv: FileFormat = {
  name: 'tsv',
  extensions: ['tsv'],
  writer: async () => (await import('./writer.js')).csvWriter('tsv'),
};
