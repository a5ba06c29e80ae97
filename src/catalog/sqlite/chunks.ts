/** The rows of a saved table: chunks of some thousand rows, with a stream of bytes for each node of the schema. */
import type { Connection } from '../../sources/sqlite/driver.js';
import { childTypes, type DataType, type StructType } from '../../types/data-type.js';
import { regroup } from '../../vectors/regroup.js';
import { asList, asMap, asStruct } from '../../vectors/build.js';
import { listVector, mapVector, structVector, type Batch, type Vector } from '../../vectors/vector.js';
import { decodeLeaf, encodeStream, readLengths, StreamReader } from './streams.js';

const CHUNK_ROWS = 4096;

/** The streams of a column, each parent before its children. */
function* streamsOf(vector: Vector, type: DataType): Generator<Uint8Array, void> {
  const nested =
    type.kind === 'struct'
      ? asStruct(vector, type)
      : type.kind === 'array'
        ? asList(vector, type)
        : type.kind === 'map'
          ? asMap(vector, type)
          : undefined;
  yield encodeStream(nested ?? vector, type);
  if (!nested) return;
  const children =
    nested.form === 'struct' ? nested.children : nested.form === 'list' ? [nested.child] : [nested.keys, nested.values];
  for (const [i, childType] of childTypes(type).entries()) yield* streamsOf(children[i], childType);
}

export async function writeChunks(
  connection: Connection,
  object: number,
  schema: StructType,
  rows: AsyncIterable<Batch> | Iterable<Batch>,
): Promise<void> {
  const types = childTypes(schema);
  const addChunk = connection.prepare('INSERT INTO chunks VALUES (?, ?, ?)');
  const addStream = connection.prepare('INSERT INTO streams VALUES (?, ?, ?, ?)');
  let chunk = connection
    .prepare('SELECT coalesce(max(chunk) + 1, 0) FROM chunks WHERE object = ?')
    .pluck()
    .get(object) as number;
  for await (const { length, columns } of regroup(rows, types, CHUNK_ROWS)) {
    addChunk.run(object, chunk, length);
    let node = 0;
    for (const [i, type] of types.entries())
      for (const data of streamsOf(columns[i], type)) addStream.run(object, chunk, node++, data);
    chunk++;
  }
}

function nodeCount(type: DataType): number {
  return childTypes(type).reduce((sum, child) => sum + nodeCount(child), 1);
}

type Decode = (stream: (node: number) => Uint8Array, length: number) => Vector;

/** Decoders for the children that `wanted` keeps. `node` is the number of the first child of `stored`. */
function childDecoders(stored: DataType, wanted: DataType, node: number): Decode[] {
  const types = childTypes(stored);
  const nodes = types.map((type) => (node += nodeCount(type)) - nodeCount(type));
  const isPruned = stored.kind === 'struct' && wanted.kind === 'struct' && wanted.fields.length < types.length;
  return childTypes(wanted).map((type, i) => {
    const index = isPruned ? stored.fields.findIndex(({ name }) => name === wanted.fields[i].name) : i;
    return decoder(types[index], type, nodes[index]);
  });
}

function decoder(stored: DataType, wanted: DataType, node: number): Decode {
  const children = childDecoders(stored, wanted, node + 1);
  return (stream, length) => {
    const input = new StreamReader(stream(node), length);
    const { nulls } = input;
    if (stored.kind === 'struct')
      return structVector(
        length,
        children.map((child) => child(stream, length)),
        nulls,
      );
    if (children.length === 0) return decodeLeaf(input, stored);
    const offsets = readLengths(input);
    const [first, second] = children.map((child) => child(stream, offsets[length]));
    return stored.kind === 'array' ? listVector(offsets, first, nulls) : mapVector(offsets, first, second, nulls);
  };
}

/** Reads only the streams that `wanted` needs. A chunk that is damaged gives `undefined`. */
export function chunkReader(
  connection: Connection,
  object: number,
  stored: StructType,
  wanted: StructType,
): (chunk: number, length: number) => Vector[] | undefined {
  const columns = childDecoders(stored, wanted, 0);
  const select = connection
    .prepare<[number, number, number], Buffer>('SELECT data FROM streams WHERE object = ? AND chunk = ? AND node = ?')
    .pluck();
  return (chunk, length) => {
    const stream = (node: number): Uint8Array => {
      const data = select.get(object, chunk, node);
      return data instanceof Uint8Array ? new Uint8Array(data.buffer, data.byteOffset, data.length) : new Uint8Array();
    };
    try {
      return columns.map((decode) => decode(stream, length));
    } catch (error) {
      if (error instanceof RangeError || error instanceof SyntaxError) return undefined;
      throw error;
    }
  };
}
