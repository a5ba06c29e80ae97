import type { FileFormat } from '../format.js';
import { TEXT_OPTIONS } from './option-names.js';

/** Spark's text source. No extension picks it, since files named `.txt` and `.log` often hold JSON. */
export const text: FileFormat = {
  name: 'text',
  extensions: [],
  optionNames: TEXT_OPTIONS,
  reader: async () => (await import('./reader.js')).textReader,
  writer: async () => (await import('./writer.js')).textWriter,
};
