/** What differs between two schemas. */
import { childTypes, isNested, typeName, type DataType } from '../../types/data-type.js';
import { stepsInto } from '../statements/profile.js';

export type Difference = [
  path: string,
  change: 'added' | 'removed' | 'retyped',
  before: string | null,
  after: string | null,
];

/** The type at each path, which is written as SUMMARIZE writes it. A parent comes before its children. */
function typesByPath(type: DataType, path = '', types = new Map<string, string>()): Map<string, string> {
  const steps = stepsInto(type, path === '');
  childTypes(type).forEach((child, i) => {
    types.set(path + steps[i], isNested(child) ? child.kind : typeName(child));
    typesByPath(child, path + steps[i], types);
  });
  return types;
}

/** In the order of the paths. */
export function diffSchemas(first: DataType, second: DataType): Difference[] {
  const [before, after] = [typesByPath(first), typesByPath(second)];
  return [...new Set([...before.keys(), ...after.keys()])].sort().flatMap((path): Difference[] => {
    const [old, now] = [before.get(path) ?? null, after.get(path) ?? null];
    if (old === now) return [];
    return [[path, old === null ? 'added' : now === null ? 'removed' : 'retyped', old, now]];
  });
}
