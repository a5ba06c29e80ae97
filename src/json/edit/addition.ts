/** Spells a member that is added to an object or an array, with the spacing and indentation of the text around it. */
import { quoteJson } from '../../types/json-text.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { BACKSLASH, COLON, COMMA, isBlank, LINE_FEED, QUOTE } from '../bytes.js';
import type { Step } from '../path.js';

export interface Document {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** Filled in by the first addition that needs it. */
  style?: Style;
}

/** An object or array of the document, with its brackets. */
export interface Container {
  readonly start: number;
  readonly end: number;
  readonly members: number;
  /** The offset of the last comma between members. */
  readonly comma: number;
}

/** The range from `start` up to `end` gives way to `before`, the new value, and `after`. */
export interface Addition {
  readonly start: number;
  readonly end: number;
  readonly before: string;
  readonly after: string;
}

/** Each with the white space around it. */
interface Marks {
  readonly colon: string;
  readonly comma: string;
}

interface Style extends Marks {
  /** The line break and one level of indentation. Both are empty where members share a line. */
  readonly lineBreak: string;
  readonly indent: string;
}

/** `steps` lead from the container to the new value. `checkSize` hears of the text before it grows large. */
export function addition(
  document: Document,
  container: Container,
  steps: readonly Step[],
  checkSize: (size: number) => void,
): Addition {
  const { bytes } = document;
  const { start, end, members } = container;
  let [before, after] = ['', ''];

  /** An index past the end of an array is reached by adding nulls. */
  function addLabel(step: Step, present: number, { colon, comma }: Marks): void {
    if (typeof step === 'number') checkSize(before.length + (step - present) * ('null'.length + comma.length));
    before += typeof step === 'string' ? quoteJson(step) + colon : `null${comma}`.repeat(step - present);
  }

  function addContainers(path: readonly Step[], style: Style, outerMargin: string): void {
    let margin = outerMargin;
    for (const step of path) {
      const [opener, closer] = typeof step === 'string' ? '{}' : '[]';
      after = margin + closer + after;
      margin += style.indent;
      before += opener + margin;
      checkSize(before.length + after.length);
      addLabel(step, 0, margin === '' ? style : { ...style, comma: `,${margin}` });
    }
  }

  if (members === 0) {
    const style = documentStyle(document);
    const indentation = style.lineBreak === '' ? undefined : indentationAt(document, start);
    if (indentation === undefined) addContainers(steps, { ...style, indent: '' }, '');
    else addContainers(steps, style, style.lineBreak + indentation);
    return { start, end, before, after };
  }
  const marks = lastMarks(document, container, typeof steps[0] === 'string');
  before = marks.comma;
  addLabel(steps[0], members, marks);
  if (steps.length > 1) {
    const margin = /\r?\n[ \t]*$/.exec(marks.comma)?.[0] ?? '';
    const outer = documentStyle(document);
    addContainers(steps.slice(1), { ...outer, indent: margin && outer.indent }, margin);
  }
  const lastEnd = blankStart(bytes, end - 1);
  return { start: lastEnd, end: lastEnd, before, after };
}

/** The marks before the last value of a container that has members. */
function lastMarks(document: Document, { start, members, comma }: Container, isObject: boolean): Marks {
  const { bytes } = document;
  const last = blankEnd(bytes, (members > 1 ? comma : start) + 1);
  const colon = isObject ? spaced(bytes, blankEnd(bytes, stringEnd(bytes, last))) : ':';
  if (members > 1) return { colon, comma: spaced(bytes, comma) };
  const lead = decodeUtf8(bytes, start + 1, last);
  return { colon, comma: lead === '' ? documentStyle(document).comma : `,${lead}` };
}

function documentStyle(document: Document): Style {
  return (document.style ??= findStyle(document));
}

/** Goes by the document's first colon and comma, and by the place of its first member. */
function findStyle(document: Document): Style {
  const { bytes, start, end } = document;
  let colon: string | undefined;
  let comma: string | undefined;
  for (let at = start; at < end && !(colon && comma); at++) {
    if (bytes[at] === QUOTE) at = stringEnd(bytes, at) - 1;
    else if (bytes[at] === COLON) colon ??= spaced(bytes, at);
    else if (bytes[at] === COMMA) comma ??= spaced(bytes, at);
  }
  const space = (comma ?? colon ?? '').length > 1 ? ' ' : '';
  const root = blankEnd(bytes, start);
  const lead = decodeUtf8(bytes, root + 1, blankEnd(bytes, root + 1));
  const [, lineBreak = '', margin = ''] = /(\r?\n)([ \t]*)$/.exec(lead) ?? [];
  const indent = margin.slice(indentationAt(document, root)?.length);
  return { colon: colon ?? `:${space}`, comma: `,${space}`, lineBreak, indent };
}

/** A container that stands further into its line than this is kept on that line. */
const MAX_COLUMN = 500;

/** The white space that starts the line of this offset. */
function indentationAt({ bytes, start }: Document, offset: number): string | undefined {
  let at = offset;
  while (at > start && bytes[at - 1] !== LINE_FEED) if (offset - --at > MAX_COLUMN) return undefined;
  return decodeUtf8(bytes, at, blankEnd(bytes, at));
}

/** The mark at this offset, with the white space around it. */
function spaced(bytes: Uint8Array, at: number): string {
  return decodeUtf8(bytes, blankStart(bytes, at), blankEnd(bytes, at + 1));
}

function blankStart(bytes: Uint8Array, at: number): number {
  while (isBlank(bytes[at - 1])) at--;
  return at;
}

function blankEnd(bytes: Uint8Array, at: number): number {
  while (isBlank(bytes[at])) at++;
  return at;
}

function stringEnd(bytes: Uint8Array, quote: number): number {
  let at = quote + 1;
  while (bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
  return at + 1;
}
