/** How many columns of a terminal a text takes. The text has no control characters. */

/** Latin letters, the ellipsis, and the characters of frames and bars. */
const NARROW = /^[\x20-\xac\xae-\u02ff…\u2500-\u259f]*$/;
const WIDE =
  /^(?:[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f2ff}\u{20000}-\u{3fffd}]|\p{Emoji_Presentation}|\p{Emoji}[\ufe0f\p{Emoji_Modifier}])/u;
const NO_WIDTH = /(?!\xad)[\p{Mn}\p{Me}\p{Cf}]/gu;

let segmenter: Intl.Segmenter | undefined;

/** What a reader takes for single characters: a letter with its accents, or a whole emoji. */
export function graphemes(text: string): string[] {
  if (NARROW.test(text)) return text.split('');
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
}

function graphemeWidth(grapheme: string): number {
  return WIDE.test(grapheme) ? 2 : Array.from(grapheme.replace(NO_WIDTH, '')).length;
}

/**
 * The segmenter is slow, and its time grows with the square of the length. It gets only short pieces: what is not
 * ASCII, with the neighbours that may belong to it.
 */
const PIECE = /[ -~]?(?:[^ -~][ -~]?){1,500}/gu;

function pieceWidth(piece: string): number {
  return graphemes(piece).reduce((sum, each) => sum + graphemeWidth(each), 0);
}

export function displayWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  return (text.match(PIECE) ?? []).reduce((sum, piece) => sum + pieceWidth(piece) - piece.length, text.length);
}

/** At least what the text takes on any terminal, also one that draws each part of a composed emoji apart. */
export function safeWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  const parts = Array.from(text.replace(/\p{Regional_Indicator}|\ufe0f/gu, ' '), graphemeWidth);
  return Math.max(
    displayWidth(text),
    parts.reduce((sum, width) => sum + width, 0),
  );
}

export function widest(widths: readonly number[]): number {
  return widths.reduce((most, width) => Math.max(most, width), 0);
}

/** The first of the characters that leave room for `…`. */
function fitting(characters: readonly string[], width: number, measure: typeof displayWidth): string[] {
  let used = 1;
  const end = characters.findIndex((each) => (used += measure(each)) > width);
  return characters.slice(0, end);
}

/** Ends in `…` if it was too wide. */
export function truncate(text: string, width: number, measure = displayWidth): string {
  return measure(text) <= width ? text : `${fitting(graphemes(text), width, measure).join('')}…`;
}

/** Starts with `…` if it was too wide. */
export function truncateStart(text: string, width: number, measure = displayWidth): string {
  return measure(text) <= width ? text : `…${fitting(graphemes(text).reverse(), width, measure).reverse().join('')}`;
}

export function padEnd(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - displayWidth(text)));
}

export function padStart(text: string, width: number): string {
  return ' '.repeat(Math.max(0, width - displayWidth(text))) + text;
}

/** Breaks at spaces. A word that is too wide gets a line to itself. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && displayWidth(lines[last]) + 1 + displayWidth(word) <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
