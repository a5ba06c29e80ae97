/** How functions get at the JSON in their arguments: row by row through the reader, or a whole column in one pass. */
import { readDocument } from '../../json/document.js';
import { locatedText, type TextStyle } from '../../json/extract-text.js';
import { locatePaths, type Located } from '../../json/extract.js';
import type { JsonFault } from '../../json/faults.js';
import type { JsonNode } from '../../json/node.js';
import { STANDARD_SYNTAX, type JsonSyntax } from '../../json/options.js';
import type { Step } from '../../json/path.js';
import { advance, FIRST_POSITION } from '../../types/position.js';
import { fail } from '../../types/errors.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { asText } from '../../vectors/build.js';
import type { TextVector, Vector } from '../../vectors/vector.js';
import type { EvalContext } from '../definition.js';
import type { Expr } from '../expr.js';

/** The leniencies of the functions that take no options. */
export const FIXED_SYNTAX: JsonSyntax = {
  ...STANDARD_SYNTAX,
  allowSingleQuotes: true,
  allowUnquotedControlChars: true,
};

export type Extractor<Result> = (root: JsonNode, bytes: Uint8Array) => Result | null;

/** NULL if the text is not JSON. */
export function extractFrom<Result>(json: string, extract: Extractor<Result>): Result | null {
  const bytes = encodeUtf8(json);
  return extractFromRange(bytes, 0, bytes.length, extract);
}

function extractFromRange<Result>(
  bytes: Uint8Array,
  start: number,
  end: number,
  extract: Extractor<Result>,
): Result | null {
  const root = readDocument(bytes, start, end, FIXED_SYNTAX);
  return 'fault' in root ? null : extract(root, bytes);
}

const SHOWN_LENGTH = 100;

export function malformed(name: string, json: string, cause: string, hint?: string): never {
  const shown = json.length > SHOWN_LENGTH ? `${json.slice(0, SHOWN_LENGTH)}…` : json;
  const reason = `\`${name}\` cannot read '${shown.replace(/\p{Control}/gu, ' ')}'. ${cause}`;
  return fail('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', reason, { hint });
}

/** As `malformed`, with the line and column of the fault. */
export function malformedAt(name: string, bytes: Uint8Array, { fault, offset }: JsonFault, hint?: string): never {
  const { line, column } = advance(FIRST_POSITION, bytes.subarray(0, offset));
  // The functions that report a position take no options, so that advice is left out.
  const cause = fault.replace(/,? or set the option `\w+` to true/, '');
  return malformed(name, decodeUtf8(bytes), `At line ${line}, column ${column}: ${cause}`, hint);
}

interface Pass {
  readonly text: TextVector;
  readonly located: readonly Located[];
}

/** The paths that the calls of one query want from one column, and the pass that found them in each vector. */
interface Readers {
  readonly paths: (readonly Step[])[];
  readonly passes: WeakMap<Vector, Pass>;
}

const readersByQuery = new WeakMap<EvalContext, Map<string, Readers>>();

function sourceKey(expr: Expr): string {
  if (expr.kind === 'field') return `${sourceKey(expr.child)}.${expr.index}`;
  return expr.kind === 'column' ? String(expr.id) : expr.kind;
}

/** Finds paths in the vectors of `source`. All the calls of a query on one column share a pass over each vector. */
export function pathLocator(
  source: Expr,
  paths: readonly (readonly Step[])[],
  context: EvalContext,
): (vector: Vector) => Pass {
  const bySource = readersByQuery.get(context) ?? new Map<string, Readers>();
  const readers: Readers = bySource.get(sourceKey(source)) ?? { paths: [], passes: new WeakMap() };
  readersByQuery.set(context, bySource.set(sourceKey(source), readers));
  const places = paths.map((path) => {
    const same = (other: readonly Step[]): boolean => JSON.stringify(other) === JSON.stringify(path);
    return readers.paths.some(same) ? readers.paths.findIndex(same) : readers.paths.push(path) - 1;
  });
  return (vector) => {
    let pass = readers.passes.get(vector);
    if (!pass || pass.located.length < readers.paths.length) {
      const text = asText(vector);
      readers.passes.set(vector, (pass = { text, located: locatePaths(text, readers.paths) }));
    }
    const { text, located } = pass;
    return { text, located: places.map((place) => located[place]) };
  };
}

/** The text at a path, for a whole vector. `general` gives the same for the rows that need the general reader. */
export function pathKernel(
  source: Expr,
  path: readonly Step[],
  style: TextStyle,
  general: Extractor<string>,
  context: EvalContext,
): (args: readonly Vector[]) => Vector {
  const locate = pathLocator(source, [path], context);
  return ([vector]) => {
    const { text, located } = locate(vector);
    const { bytes, starts, ends } = text;
    return locatedText(text, located[0], style, (row) => extractFromRange(bytes, starts[row], ends[row], general));
  };
}
