import type { FunctionDefinition } from '../definition.js';
import { accessFunctions } from './access.js';
import { buildingFunctions } from './building.js';
import { editingFunctions } from './editing.js';
import { schemaFunctions } from './schema.js';

export const variantFunctions: readonly FunctionDefinition[] = [
  ...buildingFunctions,
  ...accessFunctions,
  ...editingFunctions,
  ...schemaFunctions,
];
