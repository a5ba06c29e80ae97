import type { FunctionDefinition } from '../definition.js';
import { base32Functions } from './base32.js';
import { basicFunctions } from './basic.js';
import { concatFunctions } from './concat.js';
import { encodingFunctions } from './encoding.js';
import { formatFunctions } from './format.js';
import { gunzip } from './gunzip.js';
import { jaroWinkler } from './jaro-winkler.js';
import { searchFunctions } from './search.js';
import { sliceFunctions } from './slice.js';
import { wordFunctions } from './words.js';

export const stringFunctions: readonly FunctionDefinition[] = [
  ...basicFunctions,
  ...sliceFunctions,
  ...searchFunctions,
  ...concatFunctions,
  ...encodingFunctions,
  ...base32Functions,
  gunzip,
  jaroWinkler,
  ...formatFunctions,
  ...wordFunctions,
];
