/** Checks, infers and converts a giant object piece by piece. Each piece is an ordinary record. */
import {
  field,
  structType,
  type ArrayType,
  type DataType,
  type Field,
  type MapType,
  type StructType,
} from '../types/data-type.js';
import { unsupported } from '../types/errors.js';
import { decodeUtf8, encodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { asStruct, toNaturalForm } from '../vectors/build.js';
import { concat } from '../vectors/concat.js';
import { toValues } from '../vectors/read.js';
import { take } from '../vectors/select.js';
import {
  constantVector,
  isAllNull,
  listVector,
  mapVector,
  structVector,
  type Batch,
  type ListVector,
  type MapVector,
  type StructVector,
  type Vector,
} from '../vectors/vector.js';
import { COMMA } from './bytes.js';
import { CAUSES, type JsonFault } from './faults.js';
import { pathTo, type JsonNode } from './node.js';
import { topLevelKeys, type JsonOptions } from './options.js';
import { readValue, skipBlank } from './reader.js';
import { RAW_COLUMN } from './record-columns.js';
import { note, type PassReport } from './report.js';
import type { RowPlan } from './rows.js';
import { Kind, mergeShapes, newShape, observe, type Shape } from './shape.js';
import { inputOffset, Slicer, type GiantPart, type GiantRecord, type Slice } from './slicer.js';
import { MAX_RECORD_BYTES, type Window } from './window.js';

/** The most JSON text that the parts of one record may have when they are not exploded. */
const MAX_JOINED_BYTES = 512 * 1024 * 1024;

/** Scans one record. Without a plan it infers, starting from `known`. The batch is missing if the record gave no row. */
export type ScanPiece = (
  bytes: Uint8Array,
  plan?: RowPlan,
  known?: Shape,
) => Promise<{ report: PassReport; batch?: Batch }>;

export interface GiantContext {
  readonly window: Window;
  readonly options: JsonOptions;
  readonly report: PassReport;
  readonly scanPiece: ScanPiece;
}

export function tooLarge(limit = MAX_RECORD_BYTES): string {
  return (
    `The record is larger than ${limit >> 20} MB, the most that can be held whole. If its size lies in an array, ` +
    'explode that array and use it in no other way, as in SELECT explode(features) FROM t, which streams.'
  );
}

const SLICE_KEY = '';
const WRAPPERS = { array: encodeUtf8('{"":[]}'), object: encodeUtf8('{"":{}}') };
/** Where the slice starts in its wrapper. */
const SLICE_AT = 5;

/** A slice as a record of its own. */
function wrap({ kind }: GiantPart, bytes: Uint8Array): Uint8Array {
  const wrapper = WRAPPERS[kind];
  const piece = new Uint8Array(wrapper.length + bytes.length);
  piece.set(wrapper.subarray(0, SLICE_AT));
  piece.set(bytes, SLICE_AT);
  piece.set(wrapper.subarray(SLICE_AT), SLICE_AT + bytes.length);
  return piece;
}

/** Outlines and checks the object at the window's position. The offset of a fault is one of the input. */
export async function survey(
  { window, options, scanPiece }: GiantContext,
  sliceBytes: number,
): Promise<{ record: GiantRecord; shape: Shape } | JsonFault> {
  const slicer = new Slicer(window, options, sliceBytes);
  const shapes = new Map<GiantPart, Shape>();
  let fault: JsonFault | undefined;
  for await (const slice of slicer.slices()) {
    const shape = shapes.get(slice.part) ?? newShape();
    // Once the part has too many keys, a slice need not tell its own apart.
    const known = shape.overflow && nest({ ...newShape(), overflow: newShape() }, SLICE_KEY);
    const report =
      slice.next !== undefined ? (await scanPiece(wrap(slice.part, slice.bytes), undefined, known)).report : undefined;
    fault = faultInSlice(slice, report, options);
    if (fault) break;
    mergeShapes(shape, report?.shape.fields?.get(SLICE_KEY) ?? report?.shape.overflow ?? newShape(), options);
    shapes.set(slice.part, shape);
  }
  const { record } = slicer;
  const rest = readValue(record.rest, 0, record.rest.length, options);
  if ('fault' in rest) return fault && rest.truncated ? fault : { ...rest, offset: inputOffset(record, rest.offset) };
  const shape = newShape();
  observe(shape, rest.node, record.rest, options, topLevelKeys(options));
  for (const [part, partShape] of shapes) {
    const { keys, hidden } = keysTo(rest.node, part.at);
    if (!hidden) part.path = keys;
    mergeShapes(shape, keys.reduceRight(nest, partShape), options, topLevelKeys(options));
  }
  return { record, shape };
}

function nest(child: Shape, key: string): Shape {
  return { kinds: Kind.OBJECT, fields: new Map([[key, child]]) };
}

function faultInSlice(slice: Slice, report: PassReport | undefined, options: JsonOptions): JsonFault | undefined {
  const { part, bytes, start, next } = slice;
  // In its wrapper, a slice with nothing in it passes for an empty array or object.
  const empty = skipBlank(bytes, 0, bytes.length, options) === bytes.length;
  const endsWell = next === COMMA || next === WRAPPERS[part.kind][SLICE_AT];
  if (report?.malformed.count === 0 && endsWell && !empty) return undefined;
  // Read with the byte that really follows, so that the fault is the one that the whole record has.
  const piece = wrap(part, bytes);
  const end = SLICE_AT + bytes.length;
  if (next !== undefined) piece[end] = next;
  const read = readValue(piece, 0, next === undefined ? end : end + 1, options) as JsonFault;
  if (read.truncated && next !== undefined && empty)
    return { fault: CAUSES.trailingComma, offset: start - 1, truncated: false };
  return { ...read, offset: start + read.offset - SLICE_AT };
}

function keysTo(root: JsonNode, offset: number): { keys: string[]; hidden: boolean } {
  let hidden = false;
  const keys = pathTo(root, offset).flatMap(({ parent, index }) => {
    if (parent.kind !== 'object') return [];
    hidden ||= parent.keys.includes(parent.keys[index], index + 1);
    return parent.keys[index];
  });
  return { keys, hidden };
}

/** A part that the query reads as an array or a map. */
interface Target {
  readonly part: GiantPart;
  /** The field at each level of the requested schema. */
  readonly indexes: readonly number[];
  readonly type: ArrayType | MapType;
}

/** 'whole' where the part is read in some other way, such as in a text or a variant; nothing where it is not read. */
function targetOf(part: GiantPart, { schema, layout, valueColumn }: RowPlan): Target | 'whole' | undefined {
  const inColumn = layout === 'map' || layout === 'value';
  if (!part.path || (inColumn && valueColumn === undefined)) return undefined;
  const indexes = inColumn ? [valueColumn as number] : [];
  let type: DataType = inColumn ? schema.fields[indexes[0]].type : schema;
  for (const key of part.path) {
    if (type.kind !== 'struct') return type.kind === 'map' || takesAnything(type) ? 'whole' : undefined;
    const index: number = type.fields.findIndex(({ name }) => name === key);
    if (index < 0) return undefined;
    indexes.push(index);
    type = type.fields[index].type;
  }
  if (type.kind === (part.kind === 'array' ? 'array' : 'map')) return { part, indexes, type: type as Target['type'] };
  return takesAnything(type) || (type.kind === 'struct' && part.kind === 'object') ? 'whole' : undefined;
}

function takesAnything({ kind }: DataType): boolean {
  return kind === 'string' || kind === 'variant';
}

function isSliceable({ indexes }: Target, { schema, sliceable }: RowPlan): boolean {
  let type: DataType = schema;
  const matches = (index: number, level: number): boolean => {
    const step: Field = (type as StructType).fields[index];
    type = step.type;
    return step.name === sliceable?.[level];
  };
  return indexes.length === sliceable?.length && indexes.every(matches);
}

/** The rows of a record that has been surveyed, and that starts on `line`. */
export async function* giantRows(
  record: GiantRecord,
  line: number,
  { hidden = [], ...plan }: RowPlan,
  context: GiantContext,
): AsyncGenerator<Batch, void> {
  const { start, end } = record;
  const extras: Vector[] = [];
  for (const { name } of hidden) {
    if (name === RAW_COLUMN && end - start > MAX_RECORD_BYTES) {
      const cause = `The record is larger than ${MAX_RECORD_BYTES >> 20} MB, the most that \`${RAW_COLUMN}\` holds.`;
      context.report.tooLarge = { offset: start, cause };
      return;
    }
    extras.push(constantVector(name === RAW_COLUMN ? decodeUtf8(await context.window.range(start, end)) : line, 1));
  }
  for await (const { columns } of dataRows(record, plan, context))
    yield { length: 1, columns: [...columns, ...extras] };
}

/** One row for each slice of the sliceable part, or else one. */
async function* dataRows(record: GiantRecord, plan: RowPlan, context: GiantContext): AsyncGenerator<Batch, void> {
  const { window, report } = context;
  const { start, end } = record;
  const found = record.parts.map((part) => targetOf(part, plan));
  const targets = found.filter((target) => typeof target === 'object');
  const sliced = targets.find((target) => isSliceable(target, plan));
  const joined = targets.filter((target) => target !== sliced);
  const joinedBytes = joined.reduce((sum, { part: { cuts } }) => sum + cuts[cuts.length - 1] - cuts[0], 0);
  const whole = found.includes('whole');
  const limit = whole ? MAX_RECORD_BYTES : MAX_JOINED_BYTES;
  if ((whole ? end - start : joinedBytes) > limit) {
    report.tooLarge = { offset: start, cause: tooLarge(limit) };
    return;
  }
  const batch = whole
    ? await convertPiece(await window.range(start, end), plan, (offset) => start + offset, context)
    : await convertPiece(record.rest, plan, (offset) => inputOffset(record, offset), context);
  if (!batch) return;
  if (whole) return yield batch;
  let row: Vector = structVector(1, batch.columns, null);
  for (const target of joined) {
    const value = await joinSlices(target, context);
    if (!value) return;
    row = graft(row, plan.schema, target.indexes, value);
  }
  if (!sliced) return yield { length: 1, columns: (row as StructVector).children };
  for await (const slice of slicesOf(sliced, context)) {
    if (!slice && context.options.mode === 'FAILFAST') return;
    if (!slice) {
      unsupported('DROPMALFORMED for a giant record with a value that does not fit the schema', {
        hint: 'Rows of the record have been returned already. Use the mode PERMISSIVE, which reports the value.',
      });
    }
    yield { length: 1, columns: (graft(row, plan.schema, sliced.indexes, slice) as StructVector).children };
  }
}

async function convertPiece(
  piece: Uint8Array,
  plan: RowPlan,
  toInputOffset: (offset: number) => number,
  context: GiantContext,
): Promise<Batch | undefined> {
  const { report, batch } = await context.scanPiece(piece, plan);
  const { first, count } = report.mismatches;
  if (first) note(context.report.mismatches, { ...first, offset: toInputOffset(first.offset) }, count);
  return batch;
}

/** Each slice as an array or a map of one row, or nothing where the mode refuses it. */
async function* slicesOf({ part, type }: Target, context: GiantContext): AsyncGenerator<Vector | undefined> {
  const plan: RowPlan = { schema: structType([field(SLICE_KEY, type)]), layout: 'fields', batchSize: 1 };
  for (let i = 1; i < part.cuts.length; i++) {
    const start = part.cuts[i - 1] + 1;
    const piece = wrap(part, await context.window.range(start, part.cuts[i]));
    const batch = await convertPiece(piece, plan, (offset) => start + offset - SLICE_AT, context);
    yield batch?.columns[0];
  }
}

async function joinSlices(target: Target, context: GiantContext): Promise<Vector | undefined> {
  const slices: Vector[] = [];
  for await (const slice of slicesOf(target, context)) {
    if (!slice) return undefined;
    slices.push(toNaturalForm(slice, target.type));
  }
  const rows = concat(target.type, slices) as ListVector | MapVector;
  if (isAllNull(rows) || rows.nulls?.includes(1)) return constantVector(null, 1);
  if (rows.form === 'list') return listVector(Int32Array.of(0, rows.child.length), rows.child, null);
  // The last value of a repeated key wins.
  const last = new Map<Value, number>();
  toValues(rows.keys).forEach((key, index) => last.set(key, index));
  const kept = Int32Array.from(last.values());
  return mapVector(Int32Array.of(0, kept.length), take(rows.keys, kept), take(rows.values, kept), null);
}

/** A struct of one row, with another value at a nested field. */
function graft(vector: Vector, type: DataType, indexes: readonly number[], value: Vector): Vector {
  if (indexes.length === 0) return value;
  const [index, ...deeper] = indexes;
  const struct = asStruct(vector, type as StructType);
  const child = graft(struct.children[index], (type as StructType).fields[index].type, deeper, value);
  return { ...struct, children: struct.children.with(index, child) };
}
