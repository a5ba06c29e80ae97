/** Takes columns apart into one stream for each field, and puts them together under the table's current schema. */
import type { DataType } from '../../types/data-type.js';
import { asList, asMap, asStruct } from '../../vectors/build.js';
import { constantVector, listVector, mapVector, structVector, type Nulls, type Vector } from '../../vectors/vector.js';
import type { FieldNode } from './fields.js';
import { widenVector } from './widen.js';

/** The entries of one field in one chunk, without those of its children. A map has the stream of a list. */
export type Stream =
  | { readonly form: 'leaf'; readonly length: number; readonly type: DataType; readonly vector: Vector }
  | { readonly form: 'struct'; readonly length: number; readonly nulls: Nulls }
  | { readonly form: 'list'; readonly length: number; readonly nulls: Nulls; readonly offsets: Int32Array };

/** Gives nothing for a field that the chunk lacks, whose entries are all NULL. */
export type StreamSource = (field: FieldNode, length: number) => Stream | undefined;

export function* streamsOf(
  fields: readonly FieldNode[],
  vectors: readonly Vector[],
): Generator<[field: number, stream: Stream], void> {
  for (const [i, { id, type, children }] of fields.entries()) {
    const vector = vectors[i];
    const { length } = vector;
    if (type.kind === 'struct') {
      const struct = asStruct(vector, type);
      yield [id, { form: 'struct', length, nulls: struct.nulls }];
      yield* streamsOf(children, struct.children);
    } else if (type.kind === 'array' || type.kind === 'map') {
      const list = type.kind === 'array' ? asList(vector, type) : asMap(vector, type);
      yield [id, { form: 'list', length, nulls: list.nulls, offsets: list.offsets }];
      yield* streamsOf(children, list.form === 'list' ? [list.child] : [list.keys, list.values]);
    } else yield [id, { form: 'leaf', length, type, vector }];
  }
}

export function assemble(field: FieldNode, length: number, source: StreamSource): Vector {
  const stream = source(field, length);
  if (!stream) return constantVector(null, length);
  if (stream.form === 'leaf') return widenVector(stream.vector, stream.type, field.type);
  const childLength = stream.form === 'list' ? stream.offsets[length] : length;
  const children = field.children.map((child) => assemble(child, childLength, source));
  if (stream.form === 'struct') return structVector(length, children, stream.nulls);
  return field.type.kind === 'array'
    ? listVector(stream.offsets, children[0], stream.nulls)
    : mapVector(stream.offsets, children[0], children[1], stream.nulls);
}
