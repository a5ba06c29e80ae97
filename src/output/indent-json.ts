/** Spreads compact JSON over lines. It works on the text, so that no number loses a digit. */

const INDENT = '  ';
/** Deeper levels stay on one line, or the indentation would outgrow the values. */
const DEEPEST = 32;

/** A string, an empty or flat and short array or object, or a mark of the structure. */
const PIECE = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\}|\[[^"[\]{}]{0,40}\]|[{}[\],:]/g;

export function indentJson(json: string): string {
  let depth = 0;
  const newline = (level: number): string => (depth > DEEPEST ? '' : `\n${INDENT.repeat(level)}`);
  return json.replace(PIECE, (piece) => {
    if (piece === '{' || piece === '[') return piece + newline(++depth);
    if (piece === ',') return piece + newline(depth);
    if (piece === ':') return ': ';
    if (piece !== '}' && piece !== ']') return piece[0] === '[' ? piece.replaceAll(',', ', ') : piece;
    const closing = newline(depth - 1) + piece;
    depth--;
    return closing;
  });
}
