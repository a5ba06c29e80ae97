import { JSON_OPTIONS } from '../../json/options.js';
import type { FileFormat } from '../format.js';
import { FILE_OPTIONS } from './option-names.js';

export const json: FileFormat = {
  name: 'json',
  extensions: ['json'],
  optionNames: [...JSON_OPTIONS, ...FILE_OPTIONS],
  reader: async () => (await import('./reader.js')).jsonReader,
  writer: async () => (await import('./writer.js')).jsonWriter('json'),
};

/** It differs only when a single file is written, which has a line for each row instead of one array. */
export const jsonl: FileFormat = {
  name: 'jsonl',
  extensions: ['jsonl', 'ndjson'],
  writer: async () => (await import('./writer.js')).jsonWriter('jsonl'),
};
