/** CSV that keeps coming. The first piece of each file gives its layout, and the types cover every row so far. */
import { LINE_FEED } from '../../json/bytes.js';
import type { Input } from '../../storage/input.js';
import { unsupported } from '../../types/errors.js';
import type { InferContext } from '../format.js';
import { wholeLines } from '../text/lines.js';
import { detectLayout } from './detect-layout.js';
import { matchedByName, openFiles, type CsvFiles } from './files.js';
import { Framer } from './framing.js';
import { inferAll, type Subject } from './infer.js';
import { givenLayout, type Layout } from './layout.js';
import { givenDialect, type ReadOptions } from './options.js';
import type { Findings } from './pass.js';
import { typingOf } from './task.js';
import { TextRepair } from './text-repair.js';

function countOf(byte: number, bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === byte) count++;
  return count;
}

export class CsvPieces {
  /** For the pieces after the first of each file, which have no header. */
  private readonly layouts = new WeakMap<object, Layout>();
  private columns: Omit<CsvFiles, 'files'> = { names: [], delimiter: ',' };
  private findings: Findings = { evidence: [], bad: undefined };

  constructor(private readonly options: ReadOptions) {
    if (givenDialect(options).lineSep !== '') unsupported('Following CSV with the option `lineSep`');
  }

  wholeBytes(bytes: Uint8Array, origin: object | undefined): number {
    const { options } = this;
    const lines = bytes.subarray(0, wholeLines(bytes));
    const known = origin && this.layouts.get(origin);
    // One line does not show whether it is a header.
    if (!known && options.detect && lines.indexOf(LINE_FEED) === lines.length - 1) return 0;
    const { dialect } = known ?? ((options.detect ? detectLayout : givenLayout)(lines, true, options) as Layout);
    if (!dialect.multiLine || countOf(dialect.quote.charCodeAt(0), lines) % 2 === 0) return lines.length;
    // The last line break may lie within a quoted cell.
    const framer = new Framer(dialect, new TextRepair(options), 1);
    let end = 0;
    for (let record; end < lines.length && (record = framer.read(lines, end, false));) end = record.next;
    return end;
  }

  /** What `openFiles` gives for whole files. */
  async open(
    piece: Input,
    origin: object,
    declared: readonly string[] | undefined,
    context: InferContext,
  ): Promise<CsvFiles> {
    const layout = this.layouts.get(origin) ?? (await this.openFirst(piece, declared, context));
    this.layouts.set(origin, { ...layout, start: 0, line: 1, title: undefined, subheader: undefined });
    const { names, delimiter } = this.columns;
    if (!this.options.detect || declared) return { names, delimiter, files: [{ layout, columns: [...names.keys()] }] };
    const matched = matchedByName([{ ...layout, names }, layout]);
    this.columns = { names: matched.names, delimiter };
    return { ...this.columns, files: [matched.files[1]] };
  }

  async infer(subject: Subject, context: InferContext): Promise<Findings> {
    const { none } = typingOf(subject.options, subject.delimiter);
    const before = subject.names.map((_, column) => this.findings.evidence[column] ?? none);
    const { evidence, bad } = await inferAll(subject, { evidence: before, bad: undefined }, context);
    return (this.findings = { evidence, bad: bad ?? this.findings.bad });
  }

  private async openFirst(
    piece: Input,
    declared: readonly string[] | undefined,
    context: InferContext,
  ): Promise<Layout> {
    const { files, names, delimiter } = await openFiles([piece], this.options, declared, context);
    if (this.columns.names.length === 0) this.columns = { names, delimiter };
    return files[0].layout;
  }
}
