/** JSON Lines that keep coming. The schema covers every record so far, and so only ever widens. */
import { inferRecordSchema, type Inference } from '../../json/infer.js';
import type { JsonOptions } from '../../json/options.js';
import { badRecordWarning, goodRecords, prefixWarning, raiseErrors, repairWarning } from '../../json/problems.js';
import { joinReports, summarize, type PassReport } from '../../json/report.js';
import type { Input } from '../../storage/input.js';
import { unsupported } from '../../types/errors.js';
import { decodeUtf8 } from '../../types/utf8.js';
import type { FormatFollower, InferContext, InferredFiles } from '../format.js';
import { wholeLines } from '../text/lines.js';
import type { RecordSchema } from './columns.js';
import { inferAll } from './infer.js';
import { JsonScan, type Knowledge } from './scan.js';
import { subjectOf } from './subject.js';

/** The first line of an indented document, or of an array that goes on below. */
const OPENS_DOCUMENT = /^\s*(?:[[{]|\[\s*\{|\[\s*\{.*,)[ \t\r]*\n/;
const CLOSING_BRACE = 0x7d;

/** Many files end without a line break. A closed object cannot be torn. */
function isClosedObject(line: Uint8Array): boolean {
  if (line.at(-1) !== CLOSING_BRACE) return false;
  try {
    JSON.parse(decodeUtf8(line));
    return true;
  } catch {
    return false;
  }
}

export class JsonFollower implements FormatFollower {
  /** What all the pieces so far add up to. */
  private total: PassReport | undefined;
  private records: RecordSchema | undefined;

  constructor(
    private readonly label: string,
    private options: JsonOptions,
    private readonly declared: RecordSchema | undefined,
    private readonly mayFindPrefix: boolean,
  ) {}

  wholeBytes(bytes: Uint8Array, origin: object | undefined): number {
    if (!origin && OPENS_DOCUMENT.test(decodeUtf8(bytes.subarray(0, 4096))))
      unsupported(`Following ${this.label}, whose JSON spans several lines,`, {
        hint: 'Only JSON Lines can be followed, which has a record on each line.',
      });
    const end = wholeLines(bytes);
    return isClosedObject(bytes.subarray(end)) ? bytes.length : end;
  }

  guess(): InferredFiles | undefined {
    const { records, options } = this;
    if (!records || options.samplingRatio < 1 || options.keyOrder !== 'name') return undefined;
    return this.inferred({ records, origin: 'guess', guess: { isWrong: false } });
  }

  async infer(piece: Input, context: InferContext): Promise<InferredFiles> {
    if (this.declared) return this.inferred({ records: this.declared, origin: 'declared' });
    const { reports, records, warnings } = await this.inferWithPrefix(piece, context);
    const { options } = this;
    const report = reports[0];
    const [summary, subject] = [summarize([report], options), subjectOf(this.label, [piece], records, options)];
    await raiseErrors(summary, subject, false);
    for (const warning of [
      ...warnings,
      await badRecordWarning(summary, subject),
      await repairWarning(summary, subject),
    ])
      if (warning) context.warn(warning);
    this.total = { ...(this.total ? joinReports(this.total, report, options) : report), giants: [] };
    this.records = records;
    return this.inferred({ records, origin: 'all', reports: new Map([[piece, report]]) });
  }

  private async inferWithPrefix(piece: Input, context: InferContext): Promise<Inference> {
    const pass = async (options: JsonOptions): Promise<PassReport[]> => [
      ...(await inferAll([piece], options, context)),
      ...(this.total ? [this.total] : []),
    ];
    const plain = await inferRecordSchema(this.label, this.options, pass);
    const { summary, records } = plain;
    if (!this.mayFindPrefix || summary.malformed.count === 0 || goodRecords(summary, records.layout) > 0) return plain;
    const options = { ...this.options, prefix: true };
    const prefixed = await inferRecordSchema(this.label, options, pass);
    if (prefixed.summary.objects === 0) return plain;
    this.options = options;
    context.warn(prefixWarning(this.label));
    return prefixed;
  }

  /** The table has no list of inputs, so a piece that holds only bad records is no error. */
  private inferred(found: Omit<Knowledge, 'label' | 'options' | 'inputs'>): InferredFiles {
    const known = { ...found, label: this.label, options: this.options, inputs: [] };
    return {
      schema: known.records.schema,
      guess: known.guess,
      scan: (request, inputs, context) => new JsonScan(known, request, inputs, context),
    };
  }
}
