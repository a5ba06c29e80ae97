/** One pass over one input, or over a run of small ones. It infers, builds batches, or both, and ends with a report. */
import type { Batch } from '../vectors/vector.js';
import { OPEN_BRACE, OPEN_BRACKET } from './bytes.js';
import { FastReader } from './fast-reader.js';
import type { JsonFault } from './faults.js';
import { Framer, TOP_LEVEL, type Frame } from './framer.js';
import { giantRows, survey, tooLarge, type GiantContext, type ScanPiece } from './giant.js';
import { LineCounter } from './lines.js';
import { isEmptyString, type JsonNode } from './node.js';
import { topLevelKeys, type JsonOptions } from './options.js';
import { countsLines } from './record-columns.js';
import { assignFaults, newCounts, note, takesOthers, type PassReport, type PassStart } from './report.js';
import { RowBuilder, type RowPlan } from './rows.js';
import type { Origin } from './salvage.js';
import { mergeShapes, observe } from './shape.js';
import type { GiantRecord } from './slicer.js';
import { MAX_RECORD_BYTES, Window } from './window.js';
import { memorySource, type OpenBytes } from '../types/byte-source.js';

/** What a pass is to do, as plain data. */
export interface PassRequest {
  readonly options: JsonOptions;
  readonly infer: boolean;
  readonly rows?: RowPlan;
  /** Where to start, if not at the first byte. */
  readonly start?: PassStart;
  /** Stops at the first record that starts at or after this offset. */
  readonly end?: number;
  /** Stops after so many well-formed records. */
  readonly maxRecords?: number;
  /** From the report of an earlier pass over the same bytes. Not used when inferring. */
  readonly giants?: readonly GiantRecord[];
  /** An object is sliced once it outgrows this many bytes. `Infinity` is for input that is in memory already. */
  readonly giantBytes?: number;
  /** The kernel is used once the window has held this many bytes. Below that, loading it costs more than it saves. */
  readonly kernelBytes?: number;
}

const GIANT_BYTES = 2 * 1024 * 1024;
const SLICES_IN_GIANT = 16;
/** An outline is kept for later passes only while it is small. */
const KEPT_REST_BYTES = 64 * 1024;
/** A batch is handed on when its records took this much input, however few they are. */
const BATCH_BYTES = 1024 * 1024;
const FAST_BATCH_BYTES = 8 * BATCH_BYTES;
const KERNEL_BYTES = 4096;
/** After a run shorter than this, the general reader takes a few records more each time, so that batches stay long. */
const SHORT_RUN = 8;
const MAX_SLOW_RUN = 256;

const NO_OBJECT = 'The record is not a JSON object.';

/** An array that is one record is read whole, at many times its size. */
const MAX_LIST_BYTES = 8 * 1024 * 1024;
const GIANT_LIST =
  'An array directly inside the top-level array, or one of several top-level arrays, is one record. ' +
  `This one is larger than ${MAX_LIST_BYTES >> 20} MB. ` +
  'Cut it out into a file of its own, which streams.';

export class Scanner {
  /** Up to date after each batch. */
  readonly report: PassReport;
  private readonly window: Window;
  private framer: Framer;
  private readonly parts: readonly OpenBytes[];
  /** The input that the window is in. */
  private part = 0;
  private readonly builder: RowBuilder | undefined;
  private readonly giants: ReadonlyMap<number, GiantRecord>;
  /** The offset at which the rows in the builder started. */
  private batchStart = 0;
  /** The fault of the record at the position, found while slicing it. The offset is one of the input. */
  private giantFault: JsonFault | undefined;
  private end: number;
  private fast: FastReader | undefined;
  private readonly mayUseKernel: boolean;
  /** How many records are left for the general reader before the kernel is tried again, and how many it was given. */
  private readonly slow = { left: 0, given: 0 };

  constructor(
    /** Several inputs are each framed on their own, and share the batches and the report. */
    open: OpenBytes | readonly OpenBytes[],
    private readonly request: PassRequest,
    beforeRead?: () => Promise<void> | undefined,
    /** Asked at the request's `end`. It may give a later one. */
    private readonly extend?: () => number | undefined,
  ) {
    this.end = request.end ?? Infinity;
    const { options, rows, start = { offset: 0, state: TOP_LEVEL } } = request;
    this.parts = typeof open === 'function' ? [open] : open;
    this.window = new Window(this.parts[0], beforeRead);
    if (countsLines(rows?.hidden)) this.window.lines = new LineCounter(start.offset, request.start?.line ?? 1);
    this.framer = new Framer(this.window, options, start.state, rows?.layout === 'arrays');
    this.report = { ...newCounts(), repairs: this.framer.repairs, stop: start, complete: false, giants: [] };
    this.builder = rows && new RowBuilder(rows, options, this.window, this.report.mismatches);
    this.mayUseKernel = FastReader.canRead(options, rows, request.infer);
    this.giants = new Map(request.infer ? [] : request.giants?.map((giant) => [giant.start, giant]));
  }

  /** Makes a pass whose rows are not wanted. */
  async run(): Promise<PassReport> {
    for await (const _ of this.batches());
    return this.report;
  }

  /** Nothing in a batch points into the window. Under FAILFAST the pass ends at the first fault. */
  async *batches(): AsyncGenerator<Batch, void> {
    const { window, builder, report } = this;
    const maxPending = Math.max(MAX_RECORD_BYTES, this.request.giantBytes ?? 0);
    try {
      await window.seek(report.stop.offset);
      for (let step; (step = this.advance()) !== 'done';) {
        const isDue = (step !== 'more' && step !== 'next') || window.source?.live;
        if (builder?.length && (isDue || window.offset - this.batchStart >= BATCH_BYTES)) yield this.flush(builder);
        if (this.fast?.length && (isDue || window.offset - this.batchStart >= FAST_BATCH_BYTES))
          yield this.flush(this.fast);
        if (step === 'more' && window.source?.live) this.fast?.reportShape();
        if (step === 'giant') yield* this.takeGiant();
        else if (step === 'next') await this.nextPart();
        else if (step === 'more' && this.isGiantList()) report.tooLarge = { offset: window.offset, cause: GIANT_LIST };
        else if (step === 'more' && window.pending < maxPending) await window.fill();
        else if (step === 'more') this.refuseRecord();
      }
      if (builder?.length && !this.failed()) yield this.flush(builder);
      if (this.fast?.length && !this.failed()) yield this.flush(this.fast);
    } finally {
      report.stop = { offset: window.offset, state: { ...this.framer.state } };
      if (window.lines) report.stop = { ...report.stop, line: window.lineAt(window.position) };
      this.endPart();
      report.failed = this.failed();
      await window.close();
      this.fast?.close();
    }
  }

  /** Takes records until something is needed that may wait. */
  private advance(): 'full' | 'more' | 'giant' | 'next' | 'done' {
    const { window, framer, report } = this;
    const { maxRecords = Infinity } = this.request;
    for (;;) {
      if (this.failed() || report.objects + report.others.count >= maxRecords) return 'done';
      if (this.builder?.full) return 'full';
      const next = framer.toRecord();
      if (next === 'more') return next;
      if (next === 'end') return this.finish();
      if (next !== 'record') {
        note(report.flaws, next);
        continue;
      }
      // A record starts at the window's position, at the top level or in a top-level array.
      while (window.offset >= this.end) {
        const later = this.extend?.();
        if (later === undefined) return 'done';
        this.end = later;
      }
      if (this.giants.has(window.offset)) return 'giant';
      const fast = this.slow.left === 0 && !this.giantFault ? this.takeFast(maxRecords) : 'refused';
      if (fast === 'boundary') continue;
      if (fast !== 'refused') return fast;
      // The rows of the two readers go in separate batches, to keep their order.
      if (this.fast?.length) return 'full';
      const { giantFault } = this;
      const frame = framer.take(giantFault && { ...giantFault, offset: giantFault.offset - window.base });
      if (frame === 'more') return this.outgrown() ? 'giant' : frame;
      this.giantFault = undefined;
      this.slow.left = Math.max(this.slow.left - 1, 0);
      this.fast?.noteRefused();
      this.accept(frame);
    }
  }

  private takeFast(maxRecords: number): 'boundary' | 'refused' | 'full' | 'more' | 'giant' {
    const { window, framer, report, request, slow, end } = this;
    const isWorthIt =
      this.fast !== undefined || this.parts.length > 1 || window.length >= (request.kernelBytes ?? KERNEL_BYTES);
    if (!this.mayUseKernel || !isWorthIt || window.bytes[window.position] !== OPEN_BRACE) return 'refused';
    this.fast ??= new FastReader(window, request.options, request.rows, request.infer ? report.shape : undefined);
    if (this.builder?.length && this.fast.plan) return 'full';
    const { taken, stop } = this.fast.run(
      framer.state.place !== 'top',
      end,
      maxRecords - report.objects - report.others.count,
    );
    report.objects += taken;
    if (taken > 0) framer.passed();
    if (taken >= SHORT_RUN) slow.given = 0;
    if (stop === 'boundary' || stop === 'full') return stop;
    if (stop === 'cutOff' && !window.ended && !window.source?.live)
      return taken === 0 && this.outgrown() ? 'giant' : 'more';
    slow.left = slow.given = stop === 'cutOff' ? 1 : Math.min(2 * slow.given + 1, MAX_SLOW_RUN);
    return 'boundary';
  }

  private finish(): 'next' | 'done' {
    const { window, report } = this;
    const cause = window.source?.cutOff;
    if (cause !== undefined) report.cutOff ??= { offset: window.offset, cause };
    report.complete = this.part === this.parts.length - 1;
    return report.complete ? 'done' : 'next';
  }

  private endPart(): void {
    const { report } = this;
    report.arrays = Math.max(report.arrays, this.framer.arrays);
    if (this.parts.length > 1) assignFaults(report, this.part);
  }

  private nextPart(): Promise<void> {
    const { window, request, report } = this;
    this.endPart();
    this.batchStart -= window.offset;
    this.framer = new Framer(window, request.options, TOP_LEVEL, request.rows?.layout === 'arrays', report.repairs);
    this.fast?.noteReopened();
    return window.reopen(this.parts[++this.part]);
  }

  private failed(): boolean {
    const { report, request } = this;
    if (report.tooLarge) return true;
    if (request.options.mode !== 'FAILFAST') return false;
    const othersAreBad = request.rows ? !takesOthers(request.rows.layout) : report.objects > 0;
    const faults = report.malformed.count + report.flaws.count + report.mismatches.count;
    return faults > 0 || (othersAreBad && report.others.count > 0);
  }

  private flush(builder: RowBuilder | FastReader): Batch {
    this.batchStart = this.window.offset;
    return builder.flush();
  }

  private accept(frame: Frame): void {
    const { builder, report } = this;
    const { start, end } = frame.frame === 'bad' ? frame : (frame.origin ?? frame.node);
    // Inference read this array element by element, so it has not reported that the whole has too many values.
    if (this.request.rows?.layout === 'arrays' && end - start > MAX_LIST_BYTES) {
      report.tooLarge = { offset: this.window.base + start, cause: GIANT_LIST };
    } else if (frame.frame === 'bad') {
      note(report.malformed, frame.fault);
      builder?.addBad(start, end);
    } else if (frame.node.kind === 'object') {
      this.infer(frame.node, report.objects++, frame.origin);
      builder?.addRecord(frame.node, frame.origin);
    } else this.acceptOthers(frame.node, frame.frame === 'list' ? frame.node.items : [frame.node], frame.origin);
  }

  /** `values` are what the record gives where it is not bad. */
  private acceptOthers(record: JsonNode, values: readonly JsonNode[], origin?: Origin): void {
    if (values.length === 0) return;
    const { builder, report, request } = this;
    const { start, end } = origin ?? record;
    for (const value of values) this.infer(value, report.others.count, origin);
    note(report.others, report.others.first ?? { offset: this.window.base + start, cause: NO_OBJECT });
    report.othersHaveText ||= hasText(record);
    report.hasBareScalar ||= this.framer.state.place === 'top' && record.kind !== 'array' && hasText(record);
    if (request.rows && takesOthers(request.rows.layout)) for (const value of values) builder?.addRecord(value, origin);
    else builder?.addBad(start, end);
  }

  /** `earlier` counts the records of this kind before it: the first is in every sample. */
  private infer(node: JsonNode, earlier: number, origin?: Origin): void {
    const { infer, options } = this.request;
    if (!infer || (earlier > 0 && !sampled(this.window.base + (origin ?? node).start, options.samplingRatio))) return;
    this.keepKeyOrder();
    observe(this.report.shape, node, (origin ?? this.window).bytes, options, topLevelKeys(options));
  }

  /** The keys that the kernel has seen come before those of the record at hand. */
  private keepKeyOrder(): void {
    if (this.request.options.keyOrder === 'file') this.fast?.reportShape();
  }

  private outgrown(): boolean {
    const { window, request } = this;
    const large = window.pending >= (request.giantBytes ?? GIANT_BYTES);
    return large && window.bytes[window.position] === OPEN_BRACE && !this.giantFault;
  }

  private isGiantList(): boolean {
    const { window, framer, request } = this;
    const isLarge = window.pending >= Math.max(MAX_LIST_BYTES, request.giantBytes ?? 0);
    const isRecord = framer.state.place !== 'top' || request.rows?.layout === 'arrays';
    return isLarge && isRecord && window.bytes[window.position] === OPEN_BRACKET;
  }

  private refuseRecord(): void {
    const { giantFault: found, window } = this;
    this.report.tooLarge =
      found && !found.truncated
        ? { offset: found.offset, cause: `${found.fault} The record is too large to be kept as a bad record.` }
        : { offset: window.offset, cause: tooLarge() };
  }

  private async *takeGiant(): AsyncGenerator<Batch, void> {
    const { window, report } = this;
    const { rows, options } = this.request;
    const context: GiantContext = { window, options, report, scanPiece: this.scanPiece };
    const line = window.lineAt(window.position);
    const record = this.giants.get(window.offset) ?? (await this.survey(context));
    if (!record) return;
    report.objects++;
    if (rows) yield* giantRows(record, line, rows, context);
    await window.seek(record.end);
    this.framer.passed();
  }

  /** A record that has a fault is left at the position, to be taken as any other bad record. */
  private async survey(context: GiantContext): Promise<GiantRecord | undefined> {
    const { window, report } = this;
    const { infer, options, giantBytes = GIANT_BYTES } = this.request;
    const start = window.offset;
    const surveyed = await survey(context, giantBytes / SLICES_IN_GIANT);
    if ('fault' in surveyed) {
      // A fault at the end of the input needs no more bytes to be sure.
      const cutOff = surveyed.truncated && window.ended && surveyed.offset - start >= MAX_RECORD_BYTES;
      this.giantFault = cutOff ? { ...surveyed, truncated: false } : surveyed;
      await window.seek(start);
      return undefined;
    }
    const { record, shape } = surveyed;
    this.keepKeyOrder();
    if (infer) mergeShapes(report.shape, shape, options, topLevelKeys(options));
    if (record.rest.length <= KEPT_REST_BYTES && this.parts.length === 1) report.giants.push(record);
    return record;
  }

  private readonly scanPiece: ScanPiece = async (bytes, rows, known) => {
    const request = { options: strictly(this.request.options), infer: !rows, rows, giantBytes: Infinity };
    const scanner = new Scanner(() => memorySource(bytes), request);
    if (known) scanner.report.shape = known;
    let batch: Batch | undefined;
    for await (batch of scanner.batches());
    return { report: scanner.report, batch };
  };
}

/** A giant record that needs repair is repaired whole, not piece by piece. */
function strictly(options: JsonOptions): JsonOptions {
  return { ...options, repair: 'off', prefix: false };
}

function hasText(node: JsonNode): boolean {
  return node.kind === 'array' ? node.items.some(hasText) : node.kind !== 'null' && !isEmptyString(node);
}

/** Decided by the record's offset, so that every pass takes the same sample. */
function sampled(offset: number, ratio: number): boolean {
  if (ratio === 1) return true;
  const mixed = Math.imul(offset ^ (offset >>> 15), 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b) >>> 0) / 2 ** 32 < ratio;
}
