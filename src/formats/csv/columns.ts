/** From the cells of a batch to vectors, and to evidence about their types. */
import type { TextReader } from '../../json/atoms.js';
import { RETURN } from '../../json/bytes.js';
import { briefType } from '../../types/brief.js';
import { STRING } from '../../types/data-type.js';
import { instantOf, isFixedZone, offsetAt } from '../../types/datetime/zone.js';
import { quoteValue } from '../../types/quote.js';
import type { Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import { toValues } from '../../vectors/read.js';
import { BOOLEAN_NULL, booleanVector, constantVector, numberVector, type Vector } from '../../vectors/vector.js';
import { isEscaped } from './detect-dialect.js';
import { countLines } from './framing.js';
import * as K from './kernel/layout.js';
import type { Dialect } from './options.js';
import type { Rows } from './rows.js';
import { typingOf, type CsvTask, type Outcome, type Source } from './task.js';
import type { Typing } from './typing.js';

type CellSource = Exclude<Source, string>;

const BACKSLASH = 0x5c;
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', N: '\\N', '\\': '\\' };

export class Columns {
  private readonly typing: Typing;
  private readonly readers = new Map<CellSource, TextReader>();
  /** A place in the input, and the line that it is on. */
  private counted: { offset: number; line: number };

  constructor(
    private readonly task: CsvTask,
    private readonly rows: Rows,
    private readonly outcome: Outcome,
  ) {
    this.typing = typingOf(task.options, task.delimiter);
    this.counted = { offset: task.layout.start, line: task.layout.line };
  }

  /** Adds the batch to the evidence. Only the cells that the kernel declines can change it. */
  infer(evidence: unknown[]): void {
    const { typing } = this;
    const { table, untyped } = this.rows;
    for (let cell = 0; cell < evidence.length; cell++) {
      for (let row = 0, form; (form = typing.neutralForm(evidence[cell])) !== undefined; row++) {
        if ((row = table.check(cell, form, row)) === table.rows) break;
        if (!untyped.has(row)) evidence[cell] = typing.add(evidence[cell], table.cellText(row, cell));
      }
    }
  }

  /** Converting a cell may show its row to be bad, so the text of bad rows is taken last. */
  vectors(sources: readonly Source[]): Vector[] {
    const cells = sources.map((source) => (typeof source === 'string' ? undefined : this.cells(source)));
    return sources.map((source, i) => cells[i] ?? (source === 'line' ? this.lines() : this.records(source === 'raw')));
  }

  private cells(source: CellSource): Vector {
    if (source.cell < 0) return constantVector(null, this.rows.table.rows);
    if (source.type.kind === 'string') return this.texts(source.cell);
    const form = this.typing.form(source);
    if (form !== K.FORM_NONE) return this.numbers(source, form);
    const texts = toValues(this.texts(source.cell)) as readonly (string | null)[];
    const values = texts.map((text, row) => (text === null ? null : this.value(source, text, row)));
    return fromValues(source.type, values);
  }

  private texts(cell: number): Vector {
    const { vector, isValid } = this.rows.table.texts(cell);
    const { bytes, starts, ends, nulls } = vector;
    const { dialect } = this.task.layout;
    const hasEscapes = dialect.hasBackslashEscapes && bytes.includes(BACKSLASH);
    if (isValid && !hasEscapes && !(dialect.ownBreak && bytes.includes(RETURN))) return vector;
    const values = Array.from(starts, (start, row) =>
      nulls?.[row] ? null : meaningOf(this.rows.repair.decode(bytes, start, ends[row]), dialect),
    );
    return fromValues(STRING, values);
  }

  private numbers(source: CellSource, form: number): Vector {
    const { table } = this.rows;
    const declined: number[] = [];
    for (let row = 0; (row = table.convert(source.cell, form, row)) < table.rows; row++) declined.push(row);
    const { data, nulls, isLocal } = table.converted();
    const wide = new Map<number, bigint>();
    for (const row of declined) nulls[row] = 1;
    if (form === K.FORM_TIMESTAMP) toInstants(data, nulls, isLocal, this.task.options.csv.shared.timeZone);
    for (const row of declined) {
      const value = this.value(source, table.cellText(row, source.cell), row);
      nulls[row] = Number(value === null);
      data[row] = Number(value);
      if (typeof value === 'bigint') wide.set(row, value);
    }
    if (form === K.FORM_BOOLEAN) return booleanVector(nulls.map((isNull, row) => (isNull ? BOOLEAN_NULL : data[row])));
    return numberVector(data, nulls.includes(1) ? nulls : null, wide.size > 0 ? wide : null);
  }

  private value(source: CellSource, text: string, row: number): Value {
    let read = this.readers.get(source);
    if (!read) this.readers.set(source, (read = this.typing.reader(source)));
    const value = read(text);
    if (value !== undefined) return value;
    const { faults, untyped } = this.rows;
    if (this.task.evidence && !untyped.has(row)) this.outcome.hasMisfit = true;
    if (!faults.has(row))
      faults.set(row, `has ${quoteValue(text)} in the ${briefType(source.type)} column ${quoteValue(source.name)}.`);
    return null;
  }

  /** The text of each row, or of the bad ones. */
  private records(wantsAll: boolean): Vector {
    const { table, faults, bytes, repair } = this.rows;
    if (!wantsAll && faults.size === 0) return constantVector(null, table.rows);
    const texts = Array.from({ length: table.rows }, (_, row) =>
      wantsAll || faults.has(row) ? repair.decode(bytes, table.recordStart(row), table.recordEnd(row)) : null,
    );
    return fromValues(STRING, texts);
  }

  private lines(): Vector {
    const { table, base } = this.rows;
    const lines = Float64Array.from({ length: table.rows }, (_, row) => this.lineAt(base + table.recordStart(row)));
    return numberVector(lines, null);
  }

  /** Offsets must ascend, and each part of the input must be counted while it is at hand. */
  lineAt(offset: number): number {
    const { bytes, base } = this.rows;
    const line = this.counted.line + countLines(bytes, this.counted.offset - base, offset - base);
    this.counted = { offset, line };
    return line;
  }
}

function meaningOf(text: string, { hasBackslashEscapes, ownBreak }: Dialect): string | null {
  if (ownBreak) return text.replaceAll(ownBreak, '\n');
  if (!hasBackslashEscapes || !isEscaped(text)) return text;
  return text === '\\N' ? null : text.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter]);
}

function toInstants(micros: Float64Array, nulls: Uint8Array, isLocal: Uint8Array, zone: string): void {
  if (isFixedZone(zone) && offsetAt(0, zone) === 0) return;
  for (let row = 0; row < micros.length; row++)
    if (isLocal[row] && !nulls[row]) micros[row] = instantOf(micros[row], zone) as number;
}
