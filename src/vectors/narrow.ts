import type { DataType, Field } from '../types/data-type.js';
import { asList, asMap, asStruct } from './build.js';
import type { Vector } from './vector.js';

/** The vector without the struct fields, at any depth, that `to` lacks. */
export function narrow(vector: Vector, from: DataType, to: DataType): Vector {
  if (from === to) return vector;
  if (from.kind === 'array' && to.kind === 'array') {
    const list = asList(vector, from);
    return { ...list, child: narrow(list.child, from.element, to.element) };
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const map = asMap(vector, from);
    return { ...map, values: narrow(map.values, from.value, to.value) };
  }
  if (from.kind !== 'struct' || to.kind !== 'struct') return vector;
  const struct = asStruct(vector, from);
  const child = ({ name, type }: Field, place: number): Vector => {
    const index = from.fields.length === to.fields.length ? place : from.fields.findIndex((each) => each.name === name);
    return narrow(struct.children[index], from.fields[index].type, type);
  };
  return { ...struct, children: to.fields.map(child) };
}
