/** Short forms of types, texts and lists, so that a message stays readable whatever it quotes. */
import { quoteIfNeeded, typeSql, type DataType, type Field } from './data-type.js';
import type { Warning } from './warning.js';

const LONGEST_TYPE = 120;
const LONGEST_TEXT = 120;
const LONGEST_LIST = 300;
const LONGEST_FIELD_NAME = 40;
/** A type is shown to this depth at most, and to a lesser one if that is too long. */
const DEEPEST_TYPE = 6;

/** The text, or its start and its end with `…` between them. */
export function briefText(text: string, longest = LONGEST_TEXT): string {
  if (text.length <= longest) return text;
  const tail = Math.floor(longest / 3);
  // A cut may leave half of a surrogate pair.
  const start = text.slice(0, longest - tail - 1).replace(/[\ud800-\udbff]$/, '');
  return `${start}…${text.slice(-tail).replace(/^[\udc00-\udfff]/, '')}`;
}

/** The first items, and the number of the others. */
export function briefList(items: readonly string[], longest = LONGEST_LIST): string {
  const shown: string[] = [];
  let length = 0;
  for (const item of items) {
    const text = briefText(item, longest);
    length += text.length + ', '.length;
    if (length > longest && shown.length > 0) return `${shown.join(', ')}, … ${items.length - shown.length} more`;
    shown.push(text);
  }
  return shown.join(', ');
}

/** `typeSql` for a message. A large type loses its inner levels first, and then its later fields. */
export function briefType(type: DataType): string {
  for (let depth = DEEPEST_TYPE; depth > 1; depth--) {
    const text = outline(type, depth);
    if (text.length <= LONGEST_TYPE) return text;
  }
  return outline(type, 1);
}

/** Only structs count toward the depth, so that `ARRAY<STRUCT<…>>` names its fields. */
function outline(type: DataType, depth: number, wrappers = 0): string {
  if (type.kind !== 'array' && type.kind !== 'map' && type.kind !== 'struct') return typeSql(type);
  if (depth === 0 || wrappers > depth + 2) return `${type.kind.toUpperCase()}<…>`;
  if (type.kind === 'struct') return `STRUCT<${fieldsOutline(type.fields, depth - 1)}>`;
  const parts = type.kind === 'array' ? [type.element] : [type.key, type.value];
  return `${type.kind.toUpperCase()}<${parts.map((part) => outline(part, depth, wrappers + 1)).join(', ')}>`;
}

function fieldsOutline(fields: readonly Field[], depth: number): string {
  let text = '';
  for (const [index, { name, type, nullable }] of fields.entries()) {
    if (text.length > LONGEST_TYPE) return `${text}, … ${fields.length - index} more`;
    const label = quoteIfNeeded(briefText(name, LONGEST_FIELD_NAME));
    text += `${index > 0 ? ', ' : ''}${label}: ${outline(type, depth)}${nullable ? '' : ' NOT NULL'}`;
  }
  return text;
}

/** The last guard on a part of a message. Applying it a second time changes nothing. */
export function bounded(text: string, longest: number, mostLines: number): string {
  const lines = briefText(text, longest).split('\n');
  if (lines.length <= mostLines) return lines.join('\n');
  return briefText([...lines.slice(0, mostLines - 2), '…', lines.at(-1)].join('\n'), longest);
}

/** A message that has no separate hint, within about 20 lines of a screen. */
export function boundedMessage(text: string): string {
  return bounded(text, 1400, 16);
}

export function boundedWarning(warning: Warning): Warning {
  return { ...warning, message: boundedMessage(warning.message) };
}
