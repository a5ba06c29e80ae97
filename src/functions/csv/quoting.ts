/** The quoting of a CSV cell, for `to_csv` and for the output formats alike. */

export interface Quoting {
  readonly delimiter: string;
  /** Empty if cells are never quoted. */
  readonly quote: string;
  /** What stands before a quote within quotes. */
  readonly escape: string;
  /** What stands before the escape character itself. */
  readonly escapeEscape: string;
}

/** A cell is quoted if it holds the delimiter or a line break, or if `force` gives a dialect's own reason. */
export function quoteCell(text: string, { delimiter, quote, escape, escapeEscape }: Quoting, force: boolean): string {
  if (quote === '' || !(force || text.includes(delimiter) || /[\n\r]/.test(text))) return text;
  const parts = text.split(quote);
  const escaped =
    escape === quote || escape === '' ? parts : parts.map((part) => part.split(escape).join(escapeEscape + escape));
  return quote + escaped.join(escape + quote) + quote;
}
