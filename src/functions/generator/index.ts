import type { FunctionDefinition } from '../definition.js';
import { explodeFunctions } from './explode.js';
import { stack } from './stack.js';
import { unnestRows } from './unnest.js';

export const generatorFunctions: readonly FunctionDefinition[] = [...explodeFunctions, stack, unnestRows];
