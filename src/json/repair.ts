/** Rewrites a record that is almost JSON, and has one plain meaning, as JSON. */
import { concatBytes } from '../types/bytes.js';
import { decodeUtf8, encodeUtf8 } from '../types/utf8.js';
import * as B from './bytes.js';
import { CAUSES, PYTHON_WORDS, type JsonFault } from './faults.js';
import type { JsonNode, StringNode } from './node.js';
import type { JsonSyntax } from './options.js';
import { Reader, readValue } from './reader.js';

/** A longer comment is more likely a stray `/*`, which would swallow good records. */
export const MAX_COMMENT_BYTES = 64 * 1024;

/** The record as JSON. Its node points into these bytes. */
export interface Rewritten {
  readonly bytes: Uint8Array;
  readonly node: JsonNode;
}

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const PYTHON_ESCAPE = /^\\(?:x([0-9a-f]{2})|U(000[0-9a-f]{5}|0010[0-9a-f]{4}))/;
const CUT_ESCAPE = /^\\[xU][0-9a-f]*$/;
const LONGEST_ESCAPE = 10;
const LONGEST_WORD = 'False'.length;

/** Whether a repair could help at this fault. It spares most bad records a second reading. */
export function mayRepair(bytes: Uint8Array, length: number, { fault, offset, truncated }: JsonFault): boolean {
  if (truncated) return false;
  // The fault of a giant record may lie past what has been read.
  if (offset >= length) return true;
  const byte = bytes[offset];
  return (
    fault === CAUSES.trailingComma ||
    fault === CAUSES.badEscape ||
    byte === B.SLASH ||
    byte >= 0x80 ||
    B.isWordByte(byte)
  );
}

/** Reads the value at `start`, which ends at `end` in the input. */
export function repairValue(
  bytes: Uint8Array,
  start: number,
  limit: number,
  syntax: JsonSyntax,
): (Rewritten & { readonly end: number }) | JsonFault {
  const reader = new RepairingReader(bytes, start, limit, {
    ...syntax,
    allowComments: true,
    allowUnquotedFieldNames: true,
  });
  const end = reader.value(0)?.end;
  if (end === undefined) return reader.fault as JsonFault;
  const json = applyEdits(bytes, start, end, reader.edits);
  const read = readValue(json, 0, json.length, syntax);
  return 'node' in read ? { bytes: json, node: read.node, end } : { ...read, offset: start, truncated: false };
}

function applyEdits(bytes: Uint8Array, start: number, end: number, edits: Edit[]): Uint8Array {
  const parts: Uint8Array[] = [];
  // A comma is known to be trailing only after the comments that follow it.
  for (const edit of edits.sort((a, b) => a.start - b.start)) {
    parts.push(bytes.subarray(start, edit.start), encodeUtf8(edit.text));
    start = edit.end;
  }
  return concatBytes([...parts, bytes.subarray(start, end)]);
}

/** Notes an edit wherever it accepts what JSON does not. */
class RepairingReader extends Reader {
  readonly edits: Edit[] = [];
  /** Only a single quote shows that `\xe9` is Python's character. Elsewhere it may be a byte, or part of a path. */
  private isPython = false;

  protected override comment(): boolean {
    const start = this.at;
    const isComment = super.comment();
    if (!isComment && !this.fault) return false;
    if ((isComment ? this.at : this.end) - start > MAX_COMMENT_BYTES) {
      this.fault = { fault: CAUSES.cutComment, offset: (this.at = start), truncated: false };
      return false;
    }
    if (isComment) this.edits.push({ start, end: this.at + 1, text: '' });
    return isComment;
  }

  protected override trailingComma(comma: number): undefined {
    this.edits.push({ start: comma, end: comma + 1, text: '' });
  }

  protected override unquotedKey(): string | undefined {
    const start = this.at;
    const key = super.unquotedKey();
    if (key === undefined || this.at === this.end) return key;
    // Python's key `None` would be "null" in JSON, and curly quotes are meant as quotes.
    if (PYTHON_WORDS.has(key) || !/^[\p{L}\p{M}\p{N}_$][\p{L}\p{M}\p{N}_$-]*$/u.test(key)) {
      if (this.end - this.at >= 4 || this.bytes[this.at] < 0x80) this.at = start;
      return this.expected('key');
    }
    this.edits.push({ start, end: this.at, text: `"${key}"` });
    return key;
  }

  protected override string(): StringNode | undefined {
    this.isPython ||= this.bytes[this.at] === B.APOSTROPHE;
    return super.string();
  }

  protected override escapeLength(at: number): number | undefined {
    const ahead = this.isPython ? this.textAt(at, LONGEST_ESCAPE) : '';
    const [escape, short, long] = PYTHON_ESCAPE.exec(ahead) ?? [];
    if (escape === undefined)
      return ahead.length < LONGEST_ESCAPE && CUT_ESCAPE.test(ahead) ? ahead.length : super.escapeLength(at);
    const text = JSON.stringify(String.fromCodePoint(parseInt(short ?? long, 16))).slice(1, -1);
    this.edits.push({ start: at, end: at + escape.length, text: text === "'" ? '\\u0027' : text });
    return escape.length;
  }

  protected override word(): JsonNode | undefined {
    const start = this.at;
    const word = /^\w*/.exec(this.textAt(start, LONGEST_WORD + 1))?.[0] ?? '';
    const end = start + word.length;
    const kind = PYTHON_WORDS.get(word);
    if (kind) {
      this.edits.push({ start, end, text: kind });
      return { kind, start, end: (this.at = end) };
    }
    if (end < this.end || ![...PYTHON_WORDS.keys()].some((each) => each.startsWith(word))) return super.word();
    this.at = end;
    return this.expected('value');
  }

  private textAt(at: number, length: number): string {
    return decodeUtf8(this.bytes, at, Math.min(at + length, this.end));
  }
}
