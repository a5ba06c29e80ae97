const SHOWN_LENGTH = 60;

/** Text from the input, made short and safe for a terminal. */
export function printable(text: string): string {
  const short = text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
  return short.toWellFormed().replace(/[\s\x00-\x1f\x7f-\x9f]+/g, ' ');
}
