/** Takes runs of ordinary records with the WebAssembly kernel: objects of standard JSON whose values fit their columns. */
import { structType, type DataType } from '../types/data-type.js';
import { constantVector, type Batch, type StructVector } from '../vectors/vector.js';
import { fitsKernel, isConvertedByKernel, wantRecords } from './kernel-columns.js';
import { acquireKernel, releaseKernel } from './kernel-instance.js';
import { closeOverflows, kernelShape } from './kernel-shape.js';
import * as K from './kernel/layout.js';
import { topLevelKeys, type JsonOptions } from './options.js';
import { Prefilter } from './prefilter.js';
import { recordVectors } from './record-columns.js';
import type { RowPlan } from './rows.js';
import { boundShape, mergeShapes, type Shape } from './shape.js';
import type { Window } from './window.js';

export interface Run {
  readonly taken: number;
  /** `full`: the batch is due. `cutOff`: the next record needs more input. `refused`: it is for the general reader. */
  readonly stop: 'boundary' | 'full' | 'cutOff' | 'refused';
}

const STOPS = { [K.STOP_BOUNDARY]: 'boundary', [K.STOP_FULL]: 'full', [K.STOP_CUT_OFF]: 'cutOff' } as const;
/** The general reader is so much slower that a prefilter pays only while it leaves about one record in this many. */
const RECORDS_PER_HIT = 128;
const FREE_HITS = 24;
const MAX_INT = 2 ** 31 - 1;

function hasColumnsForKeys({ layout }: RowPlan): boolean {
  return layout === 'fields' || layout === 'either';
}

function recordType(plan: RowPlan): DataType {
  if (hasColumnsForKeys(plan)) return plan.schema;
  return plan.valueColumn === undefined ? structType([]) : plan.schema.fields[plan.valueColumn].type;
}

export class FastReader {
  /** The rows that wait for `flush`. */
  length = 0;
  private readonly kernel = acquireKernel();
  private read: ReturnType<typeof wantRecords> | undefined;
  /**
   * If TypeScript converts some values, each run is converted at once, so that it can be taken back. Hidden columns
   * need that too, because they are read from the window.
   */
  private readonly convertsEachRun: boolean;
  private ready: Batch | undefined;
  /** While there is one, the first is in use: the kernel only checks records, and refuses those that may be wanted. */
  private readonly prefilters: Prefilter[];
  /** How many more records the prefilter in use may leave to the general reader. */
  private credit = FREE_HITS;

  /** `shape` takes what is inferred. */
  constructor(
    private readonly window: Window,
    private readonly options: JsonOptions,
    private readonly rows: RowPlan | undefined,
    private readonly shape: Shape | undefined,
  ) {
    this.convertsEachRun = rows !== undefined && (rows.hidden !== undefined || !isConvertedByKernel(recordType(rows)));
    this.prefilters = rows?.needles?.map((needles) => new Prefilter(needles)) ?? [];
    this.reset();
    window.moveTo(this.kernel.input);
  }

  /** The kernel infers no timestamps or decimals from the content of values, and takes no samples. */
  static canRead(options: JsonOptions, plan: RowPlan | undefined, infers: boolean): boolean {
    if (infers && (options.prefersDecimal || options.inferTimestamp || options.samplingRatio < 1)) return false;
    return options.lossless && (!plan || fitsKernel(recordType(plan)));
  }

  /** The rows that the kernel builds. */
  get plan(): RowPlan | undefined {
    return this.prefilters.length > 0 ? undefined : this.rows;
  }

  /** Notes that the general reader has taken a record. A prefilter that leaves it too many is given up. */
  noteRefused(): void {
    if (this.prefilters.length === 0 || --this.credit > 0) return;
    this.prefilters.shift();
    this.credit = FREE_HITS;
    if (this.plan) this.reset(true);
  }

  /** Notes that the window has gone on to another input. */
  noteReopened(): void {
    for (const prefilter of this.prefilters) prefilter.forgetHits();
  }

  /** Takes at most `count` records that start before the offset `end`, from the window's position on. */
  run(inArray: boolean, end: number, count: number): Run {
    const { window, plan, kernel } = this;
    const { exports } = kernel;
    if (!window.moveTo(kernel.input)) return { taken: 0, stop: 'refused' };
    kernel.bytes.fill(0, K.INPUT + window.length, K.INPUT + window.length + 16);
    const endRow = Math.min(this.length + count, plan?.batchSize ?? MAX_INT, plan?.hidden ? K.MAX_SPANS : MAX_INT);
    const stopAt = K.INPUT + Math.min(end - window.base, window.length);
    const outcome = exports.scan(
      K.INPUT + window.position,
      stopAt,
      K.INPUT + window.length,
      this.prefilters[0]?.nextHit(kernel, window) ?? MAX_INT,
      Number(inArray),
      this.length,
      endRow,
    );
    const taken = exports.taken.value;
    if (plan) this.length += taken;
    else this.credit += taken / RECORDS_PER_HIT;
    const mustConvert = this.convertsEachRun || outcome === K.STOP_NO_NODES;
    if (mustConvert && this.length > 0 && !(this.ready = this.convert())) {
      this.length = 0;
      return { taken: 0, stop: 'refused' };
    }
    window.position = exports.position.value - K.INPUT;
    if (outcome === K.STOP_NO_NODES) this.reset(true);
    return { taken, stop: this.ready ? 'full' : (STOPS[outcome as keyof typeof STOPS] ?? 'refused') };
  }

  flush(): Batch {
    const batch = this.ready ?? (this.convert() as Batch);
    this.ready = undefined;
    this.length = 0;
    return batch;
  }

  /** Brings the inferred shape up to date. */
  reportShape(): void {
    if (this.shape) mergeShapes(this.shape, kernelShape(this.kernel), this.options, topLevelKeys(this.options));
  }

  /** The window must not be used afterwards. */
  close(): void {
    this.reportShape();
    releaseKernel(this.kernel);
  }

  private reset(keepsShape = false): void {
    const { kernel, options, plan, shape } = this;
    if (keepsShape) this.reportShape();
    kernel.exports.resetNodes(
      Math.min(Math.max(options.keyLimit, 1), MAX_INT),
      Math.min(topLevelKeys(options), MAX_INT),
    );
    kernel.exports.resetColumns();
    kernel.exports.wantSpans(Number(plan?.hidden !== undefined));
    kernel.exports.allowNaN(Number(options.allowNonNumericNumbers));
    this.read = plan && wantRecords(kernel, recordType(plan), options);
    if (!shape) return;
    boundShape(shape, options, topLevelKeys(options));
    closeOverflows(kernel, shape);
  }

  private convert(): Batch | undefined {
    const { length, plan } = this;
    const records = this.read?.(length);
    if (!records || !plan) return undefined;
    const columns = hasColumnsForKeys(plan)
      ? (records as StructVector).children
      : plan.schema.fields.map((_, i) => (i === plan.valueColumn ? records : constantVector(null, length)));
    if (!plan.hidden) return { length, columns };
    const spans = new Int32Array(this.kernel.bytes.buffer, K.SPANS, 2 * length);
    return { length, columns: [...columns, ...recordVectors(plan.hidden, this.window, spans, K.INPUT)] };
  }
}
