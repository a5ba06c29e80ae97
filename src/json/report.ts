/** What a pass over some input found, as plain data, and what several such reports add up to. */
import { field, STRING, structType, type Field, type StructType } from '../types/data-type.js';
import type { Fault, FrameState } from './framer.js';
import { inField, type Loss } from './losses.js';
import { topLevelKeys, type JsonOptions } from './options.js';
import { inKeyOrder, lossesOf, shapeType } from './shape-type.js';
import { Kind, mergeShapes, newShape, type Shape } from './shape.js';
import type { GiantRecord } from './slicer.js';

export interface Tally<First = Fault> {
  count: number;
  first?: First;
}

/** What is counted in a pass. */
interface Counts<First> {
  /** Covers the good records, if the pass inferred. */
  shape: Shape;
  /** Good records that are objects. */
  objects: number;
  /** Well-formed records that are no objects. They are good only where the input has no object. */
  others: Tally<First>;
  /** One of `others` holds more than null or "", and so earns the corrupt column. */
  othersHaveText: boolean;
  /** Top-level arrays. A summary has the count of the input that has the most. */
  arrays: number;
  /** One of `others` is a scalar outside any array, and more than null or "". */
  hasBareScalar: boolean;
  /** Records with a syntax fault. */
  malformed: Tally<First>;
  /** Faults between records, such as a missing `]`, which give no row. */
  flaws: Tally<First>;
  /** What was not JSON, and was read all the same. */
  repairs: Tally<First>;
  /** Values that do not fit their column. */
  mismatches: Tally<First>;
  /** Set if the input itself says that it ended too early. */
  cutOff?: First;
  /** The pass stopped at a record that is too large. */
  tooLarge?: First;
}

/** A place at which a pass can start. `line` is known only where the pass counts lines. */
export interface PassStart {
  readonly offset: number;
  readonly state: FrameState;
  readonly line?: number;
}

export interface PassReport extends Counts<Fault> {
  /** Where the pass stopped: at the start of a record, or at the end of the input. */
  stop: PassStart;
  /** The input was read to its end. */
  complete: boolean;
  /** The pass stopped at a fault that must end the query. */
  failed?: boolean;
  /** The outlines of giant records, which spare a later pass the search. */
  giants: GiantRecord[];
}

/** A fault, and the index of the report that it comes from. */
export interface Finding {
  readonly report: number;
  readonly fault: Fault;
}

export type Summary = Counts<Finding>;

/**
 * How records become rows. `fields`: an object's keys are the columns. `map`: an object is the one column.
 * `value`: any record is the one column. `either`: as `fields`, but what is no object is the one column.
 * `arrays`: as `value`, but a top-level array is one record, where otherwise each of its elements is.
 */
export type Layout = 'fields' | 'map' | 'value' | 'either' | 'arrays';

export const VALUE_COLUMN = 'value';
export const PREFIX_COLUMN = '_prefix';
const TALLIES = ['others', 'malformed', 'flaws', 'repairs', 'mismatches'] as const;

export function newCounts<First>(): Counts<First> {
  return {
    shape: newShape(),
    objects: 0,
    others: { count: 0 },
    othersHaveText: false,
    arrays: 0,
    hasBareScalar: false,
    malformed: { count: 0 },
    flaws: { count: 0 },
    repairs: { count: 0 },
    mismatches: { count: 0 },
  };
}

export function note(tally: Tally, fault: Fault, count = 1): void {
  tally.count += count;
  tally.first ??= fault;
}

/** Notes that the faults which have no part yet were found in this one. */
export function assignFaults(report: PassReport, part: number): void {
  const assigned = (fault?: Fault): Fault | undefined =>
    fault && fault.part === undefined ? { ...fault, part } : fault;
  for (const name of TALLIES) if (report[name].first) report[name].first = assigned(report[name].first);
  report.cutOff = assigned(report.cutOff);
  report.tooLarge = assigned(report.tooLarge);
}

/** The reports are in the order of the input. */
export function summarize(reports: readonly PassReport[], options: JsonOptions): Summary {
  const summary = newCounts<Finding>();
  reports.forEach((each, report) => {
    const found = (fault: Fault | undefined): Finding | undefined => fault && { report, fault };
    mergeShapes(summary.shape, each.shape, options, topLevelKeys(options));
    summary.objects += each.objects;
    summary.othersHaveText ||= each.othersHaveText;
    summary.arrays = Math.max(summary.arrays, each.arrays);
    summary.hasBareScalar ||= each.hasBareScalar;
    summary.cutOff ??= found(each.cutOff);
    summary.tooLarge ??= found(each.tooLarge);
    for (const name of TALLIES) {
      summary[name].count += each[name].count;
      summary[name].first ??= found(each[name].first);
    }
  });
  return summary;
}

/** The report of two passes, the later of which went on where the earlier stopped. */
export function joinReports(earlier: PassReport, later: PassReport, options: JsonOptions): PassReport {
  const { shape, objects, othersHaveText, hasBareScalar, cutOff, tooLarge, ...tallies } = summarize(
    [earlier, later],
    options,
  );
  const joined = {
    ...later,
    shape,
    objects,
    othersHaveText,
    hasBareScalar,
    cutOff: cutOff?.fault,
    tooLarge: tooLarge?.fault,
  };
  for (const name of TALLIES) joined[name] = { count: tallies[name].count, first: tallies[name].first?.fault };
  return { ...joined, arrays: earlier.arrays + later.arrays, giants: [...earlier.giants, ...later.giants] };
}

export function takesOthers(layout: Layout): boolean {
  return layout === 'value' || layout === 'either' || layout === 'arrays';
}

/** The shape of what becomes a row, and the layout if the records are no objects. */
function rowShape({ shape, objects, others, arrays, hasBareScalar }: Summary): { shape: Shape; layout?: Layout } {
  if (objects > 0 || others.count === 0) return { shape: { ...shape, kinds: Kind.OBJECT } };
  if (arrays < 2) return { shape, layout: 'value' };
  return { shape: { kinds: Kind.ARRAY | (hasBareScalar ? Kind.STRING : 0), element: shape }, layout: 'arrays' };
}

/** What the inferred schema loses of the values. */
export function rowLosses(summary: Summary, options: JsonOptions): Loss[] {
  const { shape, layout } = rowShape(summary);
  const losses = [...lossesOf(shape, options, topLevelKeys(options))];
  return layout || shape.overflow ? losses.map((loss) => inField(VALUE_COLUMN, loss)) : losses;
}

export function inferSchema(summary: Summary, options: JsonOptions): { schema: StructType; layout: Layout } {
  const rows = rowShape(summary);
  const type = shapeType(rows.shape, options, topLevelKeys(options));
  const layout = rows.layout ?? (type.kind === 'struct' ? 'fields' : 'map');
  // A fault between the elements of an array makes the record bad where the array is the record.
  const bad = summary.malformed.count + (layout === 'arrays' ? summary.flaws.count : 0);
  let fields: readonly Field[] = type.kind === 'struct' ? type.fields : [field(VALUE_COLUMN, type)];
  if (options.prefix && !fields.some(({ name }) => name === PREFIX_COLUMN))
    fields = inKeyOrder([field(PREFIX_COLUMN, STRING), ...fields], options);
  if (options.mode === 'PERMISSIVE' && (bad > 0 || (!rows.layout && summary.othersHaveText))) {
    const corrupt = field(options.columnNameOfCorruptRecord, STRING);
    fields = inKeyOrder([...fields.filter(({ name }) => name !== corrupt.name), corrupt], options);
  }
  return { schema: structType(fields), layout };
}
