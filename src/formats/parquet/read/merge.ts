/** One schema for several files. */
import { briefType } from '../../../types/brief.js';
import * as types from '../../../types/data-type.js';
import type { DataType, Field, StructType } from '../../../types/data-type.js';
import { fail } from '../../../types/errors.js';
import { widens } from './selection.js';

/** Columns and fields are matched by name. Where their types differ, the result holds every value of both. */
export function mergeSchemas(schema: StructType, next: StructType, label: string, caseSensitive: boolean): StructType {
  function merge(a: DataType, b: DataType, path: string): DataType {
    if (widens(b, a)) return a;
    if (widens(a, b)) return b;
    if (a.kind === 'struct' && b.kind === 'struct') return mergeFields(a, b, `${path}.`);
    if (a.kind === 'array' && b.kind === 'array') return types.arrayType(merge(a.element, b.element, `${path}[]`));
    if (a.kind === 'map' && b.kind === 'map')
      return types.mapType(merge(a.key, b.key, `${path}[]`), merge(a.value, b.value, `${path}[]`));
    if (a.kind === 'decimal' && b.kind === 'decimal') {
      const scale = Math.max(a.scale, b.scale);
      const precision = Math.max(a.precision - a.scale, b.precision - b.scale) + scale;
      if (precision <= types.MAX_PRECISION) return types.decimalType(precision, scale);
    }
    const clash = `The column ${path} is ${briefType(b)} in ${label}, but ${briefType(a)} in the files before it.`;
    return fail('CANNOT_MERGE_SCHEMAS', clash, {
      hint: 'Read the files apart, cast the column, and join them with UNION ALL. Or give a schema without that column.',
    });
  }

  function mergeFields(a: StructType, b: StructType, prefix: string): StructType {
    const fields: Field[] = [...a.fields];
    const places = new Map(fields.map(({ name }, i) => [name, i]));
    const names = new Set(b.fields.map(({ name }) => name));
    const inAnyCase = (wanted: string): number =>
      a.fields.findIndex(({ name }) => !names.has(name) && name.toLowerCase() === wanted.toLowerCase());
    for (const each of b.fields) {
      const place = places.get(each.name) ?? (caseSensitive ? -1 : inAnyCase(each.name));
      if (place < 0) fields.push(each);
      else {
        const { name, type } = fields[place];
        fields[place] = types.field(name, merge(type, each.type, prefix + types.quoteIfNeeded(name)));
      }
    }
    return types.structType(fields);
  }

  return mergeFields(schema, next, '');
}
