/** A schema as a tree with a line for each field. An array of structs is one line, with the struct's fields below. */
import { printable } from '../output/escape.js';
import type { Paint } from '../output/style.js';
import { typeName, type DataType, type Field } from '../types/data-type.js';
import { sqlName } from '../session/complete/relations.js';

/** The name of the type without the fields of its structs, and those fields. */
export function outline(type: DataType): [label: string, fields: readonly Field[]] {
  if (type.kind === 'struct') return ['struct', type.fields];
  if (type.kind !== 'array' && type.kind !== 'map') return [typeName(type), []];
  const [label, fields] = outline(type.kind === 'array' ? type.element : type.value);
  return [type.kind === 'array' ? `array<${label}>` : `map<${typeName(type.key)},${label}>`, fields];
}

/** How many levels of the tree are shown, and how many fields of one struct. */
export interface Fold {
  readonly depth: number;
  readonly width: number;
}

/** A line for the fields that are left out stands for two of them at least. */
function shownOf(fields: readonly Field[], { width }: Fold): readonly Field[] {
  return fields.length > width + 1 ? fields.slice(0, width) : fields;
}

function countLines(fields: readonly Field[], fold: Fold): number {
  if (fold.depth === 0) return 0;
  const shown = shownOf(fields, fold);
  const below = { ...fold, depth: fold.depth - 1 };
  return shown.reduce((sum, { type }) => sum + 1 + countLines(outline(type)[1], below), Number(shown !== fields));
}

const WHOLE: Fold = { depth: Infinity, width: Infinity };

/** As many whole levels as fit in so many lines, or else the start of the first. `undefined` if the whole tree fits. */
export function foldToFit(fields: readonly Field[], lines: number): Fold | undefined {
  if (countLines(fields, WHOLE) <= lines) return undefined;
  let depth = 0;
  while (countLines(fields, { ...WHOLE, depth: depth + 1 }) <= lines) depth++;
  return depth > 0 ? { ...WHOLE, depth } : { depth: 1, width: lines - 1 };
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function schemaLines(fields: readonly Field[], paint: Paint, fold: Fold, margin = ''): string[] {
  const shown = shownOf(fields, fold);
  const lines = shown.flatMap(({ name, type }, i) => {
    const [label, inner] = outline(type);
    const [branch, stem] = i < fields.length - 1 ? ['├─ ', '│  '] : ['└─ ', '   '];
    const line = `${paint('dim', margin + branch)}${printable(sqlName(name))} ${paint('dim', printable(label))}`;
    if (fold.depth > 1) return [line, ...schemaLines(inner, paint, { ...fold, depth: fold.depth - 1 }, margin + stem)];
    return inner.length > 0 ? `${line} ${paint('dim', `… ${counted(countLines(inner, WHOLE), 'path')}`)}` : line;
  });
  if (shown !== fields)
    lines.push(paint('dim', `${margin}└─ … ${counted(fields.length - shown.length, 'more field')}`));
  return lines;
}
