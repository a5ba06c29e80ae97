import type { FunctionDefinition } from '../definition.js';
import { buildFunctions } from './build.js';
import { ofStructFunctions } from './of-struct.js';
import { readFunctions } from './read.js';

export const mapFunctions: readonly FunctionDefinition[] = [...buildFunctions, ...readFunctions, ...ofStructFunctions];
