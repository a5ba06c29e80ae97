/** The tag `` sql`…` ``: each value becomes a `?`, and never text. */
import { lex } from '../parser/lexer.js';
import { fail } from '../types/errors.js';

/** A list has at least one item, so an empty one is a query without rows. */
const EMPTY_LIST = 'SELECT NULL WHERE false';

export function isTemplate(text: unknown): text is TemplateStringsArray {
  return Array.isArray(text) && 'raw' in text;
}

/** The statement with its positional parameters. An array or a `Set` in `IN ${…}` or `IN (${…})` is a list. */
export function fromTemplate(strings: TemplateStringsArray, values: readonly unknown[]): [string, unknown[]] {
  if (strings.some((part) => part === undefined))
    fail('INVALID_ARGUMENT', 'The SQL has an escape that JavaScript does not know.', { hint: 'Double the backslash.' });
  const words = lex(strings.join('?')).tokens.map(({ image, startOffset }) => ({
    text: image.toUpperCase(),
    start: startOffset,
  }));
  const marks = [...words.keys()].filter((index) => words[index].text === '?');
  const parameters: unknown[] = [];
  let [text, offset] = [strings[0], strings[0].length];
  for (const [i, value] of values.entries()) {
    const at = marks[i];
    if (words[at]?.start !== offset) misplaced();
    const isBare = words[at - 1]?.text === 'IN';
    const isEnclosed = words[at - 2]?.text === 'IN' && words[at - 1].text === '(' && words[at + 1]?.text === ')';
    const isList = (isBare || isEnclosed) && (Array.isArray(value) || value instanceof Set);
    const items: unknown[] = isList ? [...value] : [value];
    for (const item of items) parameters.push(item);
    const list = items.map(() => '?').join() || EMPTY_LIST;
    text += (isList && isBare ? `(${list})` : list) + strings[i + 1];
    offset += 1 + strings[i + 1].length;
  }
  if (marks.length > values.length) misplaced();
  return [text, parameters];
}

function misplaced(): never {
  return fail(
    'INVALID_ARGUMENT',
    'In sql`…`, a value cannot stand inside quotes or a comment, and `?` cannot be used.',
    {
      hint: "Write name = ${name} without quotes, LIKE ${text + '%'} for a pattern, and IDENTIFIER(${name}) for a name.",
    },
  );
}
