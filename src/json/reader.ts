/** The lenient JSON reader. It takes what Spark's `allow…` options permit, and words every fault. */
import * as B from './bytes.js';
import { CAUSES, MAX_DEPTH, MAX_VALUES, unexpected, type JsonFault, type Wanted } from './faults.js';
import { decodeKey } from './keys.js';
import { NON_FINITE, stringOf, type JsonNode, type StringNode } from './node.js';
import type { JsonSyntax } from './options.js';

export type { JsonFault } from './faults.js';
export type { JsonNode } from './node.js';

/** Reads the first value from `start` on. Whatever follows it is left alone. Never throws. */
export function readValue(
  bytes: Uint8Array,
  start: number,
  end: number,
  syntax: JsonSyntax,
): { node: JsonNode; end: number } | JsonFault {
  const reader = new Reader(bytes, start, end, syntax);
  if (reader.peek() === END && !reader.fault) return { fault: CAUSES.empty, offset: end, truncated: true };
  const node = reader.value(0);
  return node ? { node, end: node.end } : (reader.fault as JsonFault);
}

/** For a value that has a fault: the starts of the containers in it that would have that fault by themselves too. */
export function doomedContainers(bytes: Uint8Array, start: number, end: number, syntax: JsonSyntax): number[] {
  const reader = new Reader(bytes, start, end, syntax);
  reader.value(0);
  const { open = [], fault } = reader;
  if (fault?.fault === CAUSES.tooManyValues) return [];
  // The inner ones may be ordinary records, which only the lines before them pushed past the limit.
  return fault?.fault === CAUSES.tooDeep ? open.slice(MAX_DEPTH / 2) : open;
}

/** The offset of the first byte that is neither white space nor part of a complete, allowed comment. */
export function skipBlank(bytes: Uint8Array, start: number, end: number, syntax: JsonSyntax): number {
  const reader = new Reader(bytes, start, end, syntax);
  reader.peek();
  return reader.at;
}

const END = -1;
const LITERALS = ['null', 'true', 'false'] as const;

/** Each method gives `undefined` or `false` once it has recorded a fault. */
export class Reader {
  fault: JsonFault | undefined;
  /** The starts of the containers around the value that has the fault, from the inside out. */
  open: number[] | undefined;
  private values = 0;

  constructor(
    protected readonly bytes: Uint8Array,
    public at: number,
    protected readonly end: number,
    private readonly syntax: JsonSyntax,
  ) {}

  /** Moves to the next byte that matters and gives it. */
  peek(): number {
    const { bytes, end } = this;
    for (; this.at < end; this.at++) {
      const byte = bytes[this.at];
      if (B.isBlank(byte)) continue;
      if (byte !== B.SLASH || !this.syntax.allowComments || !this.comment()) return byte;
    }
    return END;
  }

  value(depth: number): JsonNode | undefined {
    const byte = this.peek();
    if (++this.values > MAX_VALUES) return this.fail(CAUSES.tooManyValues, this.at);
    if (this.opensString(byte)) return this.string();
    if (byte === B.OPEN_BRACE || byte === B.OPEN_BRACKET) {
      if (depth >= MAX_DEPTH) return this.fail(CAUSES.tooDeep, this.at);
      return byte === B.OPEN_BRACE ? this.object(depth + 1) : this.array(depth + 1);
    }
    return B.isDigit(byte === B.MINUS ? this.byteAt(this.at + 1) : byte) ? this.number() : this.word();
  }

  private object(depth: number): JsonNode | undefined {
    const start = this.at++;
    const keys: string[] = [];
    const items: JsonNode[] = [];
    while (this.peek() !== B.CLOSE_BRACE) {
      if (items.length > 0 && !this.comma(B.CLOSE_BRACE, '}')) break;
      const key = this.key();
      if (key === undefined) return undefined;
      if (this.peek() !== B.COLON) return this.expected(':');
      this.at++;
      const item = this.value(depth);
      if (!item) return this.leaveOpen(start);
      keys.push(key);
      items.push(item);
    }
    return this.fault ? undefined : { kind: 'object', start, end: ++this.at, keys, items };
  }

  private array(depth: number): JsonNode | undefined {
    const start = this.at++;
    const items: JsonNode[] = [];
    while (this.peek() !== B.CLOSE_BRACKET) {
      if (items.length > 0 && !this.comma(B.CLOSE_BRACKET, ']')) break;
      const item = this.value(depth);
      if (!item) return this.leaveOpen(start);
      items.push(item);
    }
    return this.fault ? undefined : { kind: 'array', start, end: ++this.at, items };
  }

  private leaveOpen(start: number): undefined {
    (this.open ??= []).push(start);
    return undefined;
  }

  /** Whether another item follows. */
  private comma(closer: number, wanted: Wanted): true | undefined {
    const comma = this.at;
    if (this.byteAt(comma) !== B.COMMA) return this.expected(wanted);
    this.at++;
    return this.peek() === closer ? this.trailingComma(comma) : true;
  }

  protected trailingComma(comma: number): undefined {
    return this.fail(CAUSES.trailingComma, comma);
  }

  private key(): string | undefined {
    if (!this.opensString(this.peek())) return this.unquotedKey();
    const node = this.string();
    if (!node) return undefined;
    return node.escaped ? stringOf(node, this.bytes) : decodeKey(this.bytes, node.start + 1, node.end - 1);
  }

  protected unquotedKey(): string | undefined {
    const start = this.at;
    while (this.syntax.allowUnquotedFieldNames) {
      const byte = this.byteAt(this.at);
      if (byte >= 0x80) {
        const length = B.sequenceLength(this.bytes, this.at, this.end);
        if (length <= 0) break;
        this.at += length;
      } else if (B.isWordByte(byte) || (byte !== END && '@#*+-'.includes(String.fromCharCode(byte)))) this.at++;
      else break;
    }
    return this.at > start ? decodeKey(this.bytes, start, this.at) : this.expected('key');
  }

  private opensString(byte: number): boolean {
    return byte === B.QUOTE || (byte === B.APOSTROPHE && this.syntax.allowSingleQuotes);
  }

  protected string(): StringNode | undefined {
    const { bytes, end, at: start } = this;
    const quote = bytes[start];
    let escaped = false;
    for (let at = start + 1; at < end;) {
      const byte = bytes[at];
      if (byte === quote) return { kind: 'string', start, end: (this.at = at + 1), escaped };
      if (byte === B.BACKSLASH) {
        const length = this.escapeLength(at);
        if (length === undefined) return undefined;
        escaped = true;
        at += length;
      } else if (byte >= 0x80) {
        const length = B.sequenceLength(bytes, at, end);
        if (length === B.INVALID_UTF8) return this.fail(CAUSES.invalidUtf8, at);
        at = length === B.CUT_UTF8 ? end : at + length;
      } else if (byte >= B.SPACE || this.syntax.allowUnquotedControlChars) at++;
      else return this.fail(byte === B.LINE_FEED || byte === B.RETURN ? CAUSES.lineBreak : CAUSES.control, at);
    }
    return this.fail(CAUSES.cutString, end, true);
  }

  /** An escape that the end of the input cuts short counts as good: the string is then found to be unfinished. */
  protected escapeLength(at: number): number | undefined {
    const byte = this.byteAt(at + 1);
    if (byte === END) return 1;
    const character = String.fromCharCode(byte);
    if (character === 'u') {
      for (let digit = at + 2; digit < at + 6 && digit < this.end; digit++) {
        if (!B.isHexDigit(this.bytes[digit])) return this.fail(CAUSES.badUnicodeEscape, at);
      }
      return 6;
    }
    if (B.SIMPLE_ESCAPES.includes(character) || this.opensString(byte)) return 2;
    if (!this.syntax.allowBackslashEscapingAnyCharacter) return this.fail(CAUSES.badEscape, at);
    return byte < 0x80 ? 2 : 1;
  }

  private number(): JsonNode | undefined {
    const start = this.at;
    if (this.bytes[start] === B.MINUS) this.at++;
    const leadingZero = this.bytes[this.at] === B.ZERO && B.isDigit(this.byteAt(this.at + 1));
    if (leadingZero && !this.syntax.allowNumericLeadingZeros) return this.fail(CAUSES.leadingZero, start);
    let complete = this.digits();
    const integerEnd = this.at;
    if (this.byteAt(this.at) === B.POINT) {
      this.at++;
      complete = this.digits();
    }
    if (complete && B.isExponentMark(this.byteAt(this.at))) {
      const sign = this.byteAt(++this.at);
      if (sign === B.PLUS || sign === B.MINUS) this.at++;
      complete = this.digits();
    }
    const next = this.byteAt(this.at);
    if (!complete && next === END) return this.expected('value');
    if (!complete || next === B.POINT || B.isWordByte(next)) return this.fail(CAUSES.badNumber, start);
    return { kind: this.at === integerEnd ? 'integer' : 'fraction', start, end: this.at };
  }

  private digits(): boolean {
    const { bytes, end, at: start } = this;
    let at = start;
    while (at < end && B.isDigit(bytes[at])) at++;
    this.at = at;
    return at > start;
  }

  protected word(): JsonNode | undefined {
    const start = this.at;
    const first = this.byteAt(start);
    let end = first === B.PLUS || first === B.MINUS ? start + 1 : start;
    while (B.isWordByte(this.byteAt(end))) end++;
    const word = decodeKey(this.bytes, start, end);
    const { allowNonNumericNumbers } = this.syntax;
    const kind =
      LITERALS.find((each) => each === word) ?? (allowNonNumericNumbers && NON_FINITE.has(word) && 'nonFinite');
    if (kind) return { kind, start, end: (this.at = end) };
    const words = [...LITERALS, '-', ...(allowNonNumericNumbers ? NON_FINITE.keys() : [])];
    if (end === this.end && words.some((each) => each.startsWith(word))) this.at = end;
    return this.expected('value');
  }

  /** Moves to the last byte of the comment that starts here, if one does. */
  protected comment(): boolean {
    const { bytes, end } = this;
    const second = this.byteAt(this.at + 1);
    let at = this.at + 2;
    if (second === B.SLASH) {
      while (at < end && bytes[at] !== B.LINE_FEED && bytes[at] !== B.RETURN) at++;
      this.at = at - 1;
      return true;
    }
    if (second !== B.STAR && second !== END) return false;
    while (at + 1 < end && (bytes[at] !== B.STAR || bytes[at + 1] !== B.SLASH)) at++;
    if (at + 1 < end) this.at = at + 1;
    else this.fail(CAUSES.cutComment, end, true);
    return !this.fault;
  }

  private byteAt(at: number): number {
    return at < this.end ? this.bytes[at] : END;
  }

  protected expected(wanted: Wanted): undefined {
    this.fault ??= unexpected(this.bytes, this.at, this.end, wanted);
    return undefined;
  }

  private fail(fault: string, offset: number, truncated = false): undefined {
    this.fault ??= { fault, offset, truncated };
    return undefined;
  }
}
