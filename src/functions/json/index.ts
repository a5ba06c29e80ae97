import type { FunctionDefinition } from '../definition.js';
import { conversionFunctions } from './conversion.js';
import { editingFunctions } from './editing.js';
import { extractionFunctions } from './extraction.js';
import { jsonOperators } from './operators.js';
import { jsonTableRows } from './table.js';
import { jsonTree } from './tree.js';

export const jsonFunctions: readonly FunctionDefinition[] = [
  ...extractionFunctions,
  ...conversionFunctions,
  ...editingFunctions,
  jsonTree,
  jsonTableRows,
  ...jsonOperators,
];
