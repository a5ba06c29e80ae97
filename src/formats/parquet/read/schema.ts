/** The schema of a file as a tree of columns, with the lists and maps of every writer in one form. It is plain data. */
import { arrayType, field, mapType, structType, VARIANT, type DataType } from '../../../types/data-type.js';
import { damaged, MAX_DEPTH, tooLarge } from '../faults.js';
import { Converted, Logical, PHYSICAL_TYPES, Repetition, WIDTHS, type PhysicalType } from '../spec.js';
import type { Struct } from '../thrift.js';
import { leafType, withSparkType, type LeafType } from './leaf-type.js';

interface Place {
  readonly name: string;
  /** The definition level from which the value is not NULL. */
  readonly defined: number;
  /** The number of lists and maps around it. */
  readonly depth: number;
}

export interface Leaf extends Place, LeafType {
  readonly kind: 'leaf';
  /** Its place among the column chunks of a row group. */
  readonly index: number;
  readonly physical: PhysicalType;
  /** The bytes of one PLAIN value; 0 for booleans and byte arrays. */
  readonly width: number;
}

/** A list has one child, and a map has two. Their entries exist from the level `defined + 1`. */
export interface Group extends Place {
  readonly kind: 'struct' | 'variant' | 'list' | 'map';
  readonly children: readonly Column[];
}

export type Column = Leaf | Group;

/** A SchemaElement, with its children. */
interface Element {
  readonly fields: Struct;
  readonly name: string;
  readonly children: readonly Element[];
  readonly leafIndex: number | undefined;
}

function elementTree(elements: readonly Struct[]): Element {
  let [next, leaves] = [0, 0];
  const read = (nesting: number): Element => {
    if (nesting > MAX_DEPTH) tooLarge('The schema', MAX_DEPTH, 'levels');
    const fields = elements[next++] ?? damaged('its schema is incomplete');
    const count = fields.number(5) ?? 0;
    const isLeaf = nesting > 0 && count === 0 && fields.number(1) !== undefined;
    const children = [];
    while (children.length < count) children.push(read(nesting + 1));
    return { fields, name: fields.text(4) ?? '', children, leafIndex: isLeaf ? leaves++ : undefined };
  };
  return read(0);
}

function isRepeated({ fields }: Element): boolean {
  return fields.number(3) === Repetition.repeated;
}

function annotationOf({ fields }: Element): 'list' | 'map' | 'variant' | undefined {
  const [logical, converted] = [fields.struct(10)?.choice, fields.number(6)];
  if (logical === Logical.list || converted === Converted.list) return 'list';
  if (logical === Logical.map || converted === Converted.map || converted === Converted.mapKeyValue) return 'map';
  return logical === Logical.variant ? 'variant' : undefined;
}

/** A part of a type in Spark's JSON form. A user-defined type stands for the type that it is stored as. */
function member(noted: unknown, key: string): unknown {
  const part = (noted as Record<string, unknown> | null | undefined)?.[key];
  return (part as { sqlType?: unknown } | null | undefined)?.sqlType ?? part;
}

/** `defined` and `depth` are those of the parent, and `noted` is what Spark has noted of the type. */
function toColumn(element: Element, defined: number, depth: number, noted: unknown): Column {
  const { name, fields } = element;
  if (!isRepeated(element))
    return toValue(element, defined + Number(fields.number(3) === Repetition.optional), depth, noted);
  const entry = toValue(element, defined + 1, depth + 1, member(noted, 'elementType'));
  return { kind: 'list', name, defined, depth, children: [entry] };
}

/** As `toColumn`, with the element's own repetition counted already. */
function toValue(element: Element, defined: number, depth: number, noted: unknown): Column {
  const { name, fields, children, leafIndex } = element;
  const place = { name, defined, depth };
  if (leafIndex !== undefined) {
    const physical = PHYSICAL_TYPES[fields.count(1)] ?? damaged('a column has an unknown type');
    const width = physical === 'fixed' ? fields.count(2) || damaged('a column has no width') : (WIDTHS[physical] ?? 0);
    const type = withSparkType(leafType(fields, physical, width), noted);
    return { kind: 'leaf', ...place, ...type, index: leafIndex, physical, width };
  }
  const annotation = annotationOf(element);
  const entry = children.length === 1 && isRepeated(children[0]) ? children[0] : undefined;
  const inEntry = (child: Element, key: string): Column => toColumn(child, defined + 1, depth + 1, member(noted, key));
  if (entry && annotation === 'map' && entry.children.length === 2) {
    const [key, value] = entry.children;
    return { kind: 'map', ...place, children: [inEntry(key, 'keyType'), inEntry(value, 'valueType')] };
  }
  if (entry && (annotation === 'list' || annotation === 'map')) {
    // Older writers leave out the middle level, so that the repeated field is the element itself.
    const isElement = entry.children.length !== 1 || entry.name === 'array' || entry.name === `${name}_tuple`;
    const child = isElement
      ? toValue(entry, defined + 1, depth + 1, member(noted, 'elementType'))
      : inEntry(entry.children[0], 'elementType');
    return { kind: 'list', ...place, children: [child] };
  }
  const notes = member(noted, 'fields');
  const noteOf = (i: number): unknown => (member(notes, String(i)) as { name?: unknown } | undefined)?.name;
  const columns = children.map((child, i) =>
    toColumn(child, defined, depth, noteOf(i) === child.name ? member(member(notes, String(i)), 'type') : undefined),
  );
  return { kind: annotation === 'variant' || noted === 'variant' ? 'variant' : 'struct', ...place, children: columns };
}

function parseNote(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    // The first releases of Spark noted the schema in another form, and had no type that needs a note.
    return undefined;
  }
}

/** `sparkSchema` is the JSON that Spark keeps in the footer. */
export function readSchema(elements: readonly Struct[], sparkSchema: string | undefined): Group {
  const root = toValue(elementTree(elements), 0, 0, parseNote(sparkSchema));
  return root.kind === 'struct' ? root : damaged('its schema is not a list of columns');
}

export function typeOf(column: Column): DataType {
  switch (column.kind) {
    case 'leaf':
      return column.type;
    case 'variant':
      return VARIANT;
    case 'list':
      return arrayType(typeOf(column.children[0]));
    case 'map':
      return mapType(typeOf(column.children[0]), typeOf(column.children[1]));
    case 'struct':
      return structType(column.children.map((child) => field(child.name, typeOf(child))));
  }
}

export function leavesOf(column: Column): Leaf[] {
  return column.kind === 'leaf' ? [column] : column.children.flatMap(leavesOf);
}
