/** The line of SQL that an error shows, with carets under the fault. */

/** A stretch of SQL text, in UTF-16 offsets. */
export interface Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The path of the script that the text is from, if there is one. */
  readonly file?: string;
}

/** The screen that the excerpt must fit, since a line that wraps parts the carets from their text. */
export interface Ruler {
  readonly width: number;
  measure(text: string): number;
}

const CONTEXT_WIDTH = 60;
const UNBOUNDED: Ruler = { width: Infinity, measure: (text) => text.length };

export function pointAt({ text, start, end, file }: Span, { width, measure }: Ruler = UNBOUNDED): string {
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const newline = text.indexOf('\n', start);
  const lineEnd = newline < 0 ? text.length : newline;
  const label = `line ${text.slice(0, lineStart).split('\n').length}: `;
  // A cut may leave half of a surrogate pair.
  const part = (from: number, to: number): string =>
    text
      .slice(from, to)
      .replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '')
      .replace(/[\x00-\x1f\x7f-\x9f]/g, ' ');
  let from = Math.max(lineStart, start - CONTEXT_WIDTH);
  let to = Math.min(lineEnd, start + CONTEXT_WIDTH);
  const before = (): string => `${label}${from > lineStart ? '…' : ''}${part(from, start)}`;
  const line = (): string => `${before()}${part(start, to)}${to < lineEnd ? '…' : ''}`;
  // The longer side gives way. A caret past the end of the line needs a column too.
  while (measure(line()) >= width && to - from > 1) {
    if (start - from >= to - start) from++;
    else to--;
  }
  const carets = '^'.repeat(Math.max(1, measure(part(start, Math.min(end, to)))));
  return `${file === undefined ? '' : `In ${file}:\n`}${line()}\n${' '.repeat(measure(before()))}${carets}`;
}
