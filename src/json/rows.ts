/** Gathers records as rows of a requested schema. */
import { typeSql, type DataType, type Field, type StructType } from '../types/data-type.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { fromRows } from '../vectors/build.js';
import type { Batch } from '../vectors/vector.js';
import { converter, type Mismatch } from './convert.js';
import { countColumns } from './kernel-columns.js';
import { pathTo, type JsonNode } from './node.js';
import type { JsonOptions } from './options.js';
import type { Needles } from './prefilter.js';
import { printable } from './printable.js';
import { recordValues, type RecordSource } from './record-columns.js';
import { note, type Layout, type Tally } from './report.js';
import type { Origin } from './salvage.js';

/** The rows that a pass is to build, as plain data. */
export interface RowPlan {
  readonly schema: StructType;
  readonly layout: Layout;
  /** The index of the column that takes a whole record, if it is wanted. */
  readonly valueColumn?: number;
  /** The index of the column that takes the text of a bad record, if it is wanted. */
  readonly corruptColumn?: number;
  /** The index of the column that takes the text before a line's object, if it is wanted. */
  readonly prefixColumn?: number;
  /** Those of `RECORD_COLUMNS` that are wanted, if any is. They follow the columns of the schema. */
  readonly hidden?: readonly Field[];
  /** A good record that lacks any one of these may be left out. The likeliest to be rare comes first. */
  readonly needles?: readonly Needles[];
  /** See `ScanRequest.sliceable`. */
  readonly sliceable?: readonly string[];
  readonly batchSize: number;
}

const QUOTED_BYTES = 256;
/** A row has a place for each column, also for one that its record lacks, so a wide schema makes short batches. */
const MAX_CELLS = 1 << 20;

export class RowBuilder {
  private rows: Value[][] = [];
  private record: JsonNode | undefined;
  private origin: Origin | undefined;
  private readonly maxRows: number;
  private readonly types: readonly DataType[];
  private readonly convertFields: ReturnType<typeof converter>;
  private readonly convertWhole: ReturnType<typeof converter> | undefined;

  constructor(
    private readonly plan: RowPlan,
    private readonly options: JsonOptions,
    private readonly window: RecordSource,
    private readonly mismatches: Tally,
  ) {
    this.types = plan.schema.fields.map((each) => each.type);
    this.maxRows = Math.min(plan.batchSize, Math.ceil(MAX_CELLS / countColumns(plan.schema)));
    this.convertFields = converter(plan.schema, options);
    if (plan.valueColumn !== undefined) this.convertWhole = converter(this.types[plan.valueColumn], options);
  }

  get length(): number {
    return this.rows.length;
  }

  get full(): boolean {
    return this.rows.length >= this.maxRows;
  }

  addRecord(node: JsonNode, origin?: Origin): void {
    const { layout, valueColumn, prefixColumn } = this.plan;
    const { bytes } = origin ?? this.window;
    const { start, end } = origin ?? node;
    const before = this.mismatches.count;
    this.record = node;
    this.origin = origin;
    let row: Value[];
    if (node.kind === 'object' && (layout === 'fields' || layout === 'either')) {
      row = this.convertFields(node, bytes, this.onMismatch) as Value[];
    } else {
      row = this.types.map(() => null);
      if (this.convertWhole) row[valueColumn as number] = this.convertWhole(node, bytes, this.onMismatch);
    }
    this.record = this.origin = undefined;
    if (prefixColumn !== undefined && origin?.prefix !== undefined)
      row[prefixColumn] ??= decodeUtf8(this.window.bytes, origin.prefix, start);
    if (this.mismatches.count === before) this.add(row, start, end);
    else this.addBad(start, end, row);
  }

  /** Adds a bad record, which lies at this range of the window, with whatever could be read of it. */
  addBad(start: number, end: number, row: Value[] = this.types.map(() => null)): void {
    if (this.options.mode !== 'PERMISSIVE') return;
    const { corruptColumn } = this.plan;
    if (corruptColumn !== undefined) row[corruptColumn] = decodeUtf8(this.window.bytes, start, end);
    this.add(row, start, end);
  }

  flush(): Batch {
    const batch = fromRows([...this.types, ...(this.plan.hidden ?? []).map(({ type }) => type)], this.rows);
    this.rows = [];
    return batch;
  }

  private add(row: Value[], start: number, end: number): void {
    const { hidden } = this.plan;
    this.rows.push(hidden ? [...row, ...recordValues(hidden, this.window, start, end)] : row);
  }

  private readonly onMismatch: Mismatch = (node, type) => {
    note(
      this.mismatches,
      this.mismatches.first ?? {
        offset: this.window.base + (this.origin ?? node).start,
        cause: this.causeOf(node, type),
      },
    );
  };

  private causeOf(node: JsonNode, type: DataType): string {
    const text = decodeUtf8(
      (this.origin ?? this.window).bytes,
      node.start,
      Math.min(node.end, node.start + QUOTED_BYTES),
    );
    const steps = pathTo(this.record as JsonNode, node.start);
    const key = steps.flatMap(({ parent, index }) => (parent.kind === 'object' ? parent.keys[index] : [])).at(-1);
    const under = key ? ` under the key \`${printable(key)}\`` : '';
    return `The value ${printable(text)}${under} is not of type ${printable(typeSql(type))}.`;
  }
}
