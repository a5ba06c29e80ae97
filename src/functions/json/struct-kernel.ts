/** `from_json` for a struct, a column at a time. */
import { OPEN_BRACE } from '../../json/bytes.js';
import { converter } from '../../json/convert.js';
import { locatedNode, locatedText } from '../../json/extract-text.js';
import { Found, type Located } from '../../json/extract.js';
import type { JsonOptions } from '../../json/options.js';
import { newBytes } from '../../vectors/allocate.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { decodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import { structVector, type Nulls, type TextVector, type Vector } from '../../vectors/vector.js';
import type { EvalContext, Kernel } from '../definition.js';
import type { Expr } from '../expr.js';
import { pathLocator } from './documents.js';
import { corruptField, jsonParser } from './parse.js';

/** Past these, comparing each key with each name costs more than the general reader. */
const MOST_LOCATED_FIELDS = 64;
const MOST_PATHS = 256;

type Path = readonly string[];
type Struct = readonly Value[] | null;

/** `located` is by the place of the path. `general` gives the value of a row that is `Found.UNKNOWN`. */
type Reader = (text: TextVector, located: readonly Located[], general: (row: number) => Value) => Vector;

/** Finds the fields of a struct in one pass over the bytes, where it does not matter which records are bad. */
export function structKernel(
  source: Expr,
  type: DataType,
  options: JsonOptions,
  context: EvalContext,
): Kernel | undefined {
  if (!canLocate(type) || options.mode !== 'PERMISSIVE') return undefined;
  if (corruptField(type, options) >= 0 || options.singleVariantColumn !== undefined) return undefined;
  const paths: Path[] = [[]];
  const readFields = fieldsReader(type, [], paths, options);
  const locate = pathLocator(source, paths, context);
  const parse = jsonParser(type, options);
  return ([vector], length) => {
    const { text, located } = locate(vector);
    const [{ kinds }] = located;
    const parsed = new Map<number, Struct>();
    let nulls: Nulls = null;
    for (let row = 0; row < length; row++) {
      if (kinds[row] === Found.CONTAINER) continue;
      const struct = parse(decodeUtf8(text.bytes, text.starts[row], text.ends[row])) as Struct;
      if (struct === null) (nulls ??= newBytes(length))[row] = 1;
      else if (kinds[row] === Found.UNKNOWN) parsed.set(row, struct);
    }
    return structVector(
      length,
      readFields(text, located, (row) => parsed.get(row) ?? null),
      nulls,
    );
  };
}

function canLocate(type: DataType): type is StructType {
  if (type.kind !== 'struct' || type.fields.length > MOST_LOCATED_FIELDS) return false;
  return new Set(type.fields.map((each) => each.name)).size === type.fields.length;
}

/** Adds the paths that it reads to `paths`. */
function fieldsReader(
  { fields }: StructType,
  parent: Path,
  paths: Path[],
  options: JsonOptions,
): (...args: Parameters<Reader>) => Vector[] {
  const readers = fields.map(({ name, type }) => {
    const path = [...parent, name];
    const place = paths.push(path) - 1;
    return canLocate(type) && paths.length < MOST_PATHS
      ? structReader(place, fieldsReader(type, path, paths, options))
      : leafReader(place, type, options);
  });
  return (text, located, general) =>
    readers.map((read, i) => read(text, located, (row) => (general(row) as Struct)?.[i] ?? null));
}

function structReader(place: number, readFields: ReturnType<typeof fieldsReader>): Reader {
  return (text, located, general) => {
    const { kinds, starts } = located[place];
    let nulls: Nulls = null;
    for (let row = 0; row < text.length; row++) {
      const isObject = kinds[row] === Found.CONTAINER && text.bytes[starts[row]] === OPEN_BRACE;
      if (kinds[row] === Found.UNKNOWN ? general(row) === null : !isObject) (nulls ??= newBytes(text.length))[row] = 1;
    }
    return structVector(text.length, readFields(text, located, general), nulls);
  };
}

function leafReader(place: number, type: DataType, options: JsonOptions): Reader {
  if (type.kind === 'string') {
    const style = { quoted: false, nullAsText: false, respelt: !options.lossless };
    return (text, located, general) =>
      locatedText(text, located[place], style, general as (row: number) => string | null);
  }
  const convert = converter(type, options);
  const ignore = (): void => {};
  return ({ bytes, length }, located, general) => {
    const values: Value[] = [];
    for (let row = 0; row < length; row++) {
      const kind = located[place].kinds[row];
      if (kind === Found.NOTHING) values.push(null);
      else if (kind === Found.UNKNOWN) values.push(general(row));
      else values.push(convert(locatedNode(bytes, located[place], row), bytes, ignore));
    }
    return fromValues(type, values);
  };
}
