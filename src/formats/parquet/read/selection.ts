/** Matches the columns that a query wants with those of one file. */
import { briefType } from '../../../types/brief.js';
import { isIntegral, MAX_PRECISION, quoteIfNeeded, sameType, type DataType } from '../../../types/data-type.js';
import { decimalFor } from '../../../types/decimal.js';
import { fail, unsupported } from '../../../types/errors.js';
import { leavesOf, typeOf, type Column, type Group, type Leaf } from './schema.js';

/** How a vector of a type is made. It is plain data. */
export type Selection =
  | { readonly kind: 'absent' }
  | { readonly kind: 'leaf'; readonly leaf: Leaf; readonly type: DataType }
  | GroupSelection;

export interface GroupSelection {
  readonly kind: 'group';
  readonly column: Group;
  readonly children: readonly Selection[];
  /** The leaf whose levels give the NULLs and the lengths of the group. */
  readonly guide: Leaf;
}

export interface Selected {
  readonly columns: readonly Selection[];
  /** Each leaf that has to be read, and whether its values are wanted besides its levels. */
  readonly leaves: readonly (readonly [Leaf, boolean])[];
}

const GROUP_KINDS = { struct: 'struct', variant: 'variant', list: 'array', map: 'map' };

/** Whether every value of `from` is also one of `to`. */
export function widens(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (to.kind === 'double') return from.kind === 'float' || (isIntegral(from) && from.kind !== 'long');
  if (isIntegral(from) && isIntegral(to)) return decimalFor(from).precision <= decimalFor(to).precision;
  if (to.kind !== 'decimal' || !(from.kind === 'decimal' || isIntegral(from)))
    return from.kind === 'date' && to.kind === 'timestamp_ntz';
  const { precision, scale } = decimalFor(from);
  return scale <= to.scale && precision - scale <= to.precision - to.scale;
}

/** The pairs of types whose stored values are the same, which a given schema may read as each other. */
const SAME_STORAGE = /^(binary string|string binary|int date|int year_month|long day_time|timestamp\w* timestamp\w*)$/;

export function selectColumns(schema: Group, wanted: DataType, label: string, caseSensitive: boolean): Selected {
  const leaves = new Map<Leaf, boolean>();

  function select(column: Column | undefined, type: DataType, path: string): Selection {
    if (!column || typeOf(column).kind === 'void') return { kind: 'absent' };
    if (column.kind === 'leaf') return selectLeaf(column, type, path);
    // A VARIANT that was written without its annotation looks like a struct.
    const isVariant = type.kind === 'variant' && column.children.some(({ name }) => name === 'metadata');
    if (!isVariant && GROUP_KINDS[column.kind] !== type.kind) mismatch(column, type, path);
    const children = selectChildren(column, type, path);
    const guide = children.map(guideOf).find(Boolean) ?? leavesOf(column).at(0);
    if (!guide) return { kind: 'absent' };
    leaves.set(guide, leaves.get(guide) ?? false);
    return { kind: 'group', column: isVariant ? { ...column, kind: 'variant' } : column, children, guide };
  }

  function selectLeaf(leaf: Leaf, type: DataType, path: string): Selection {
    if (leaf.type.kind === 'decimal' && leaf.type.precision > MAX_PRECISION)
      unsupported(`The column ${path} of ${label}, a decimal of more than ${MAX_PRECISION} digits,`);
    if (!widens(leaf.type, type) && !SAME_STORAGE.test(`${leaf.type.kind} ${type.kind}`)) mismatch(leaf, type, path);
    const read = leaf.type.kind === 'binary' || (type.kind === 'binary' && !leaf.stored) ? { ...leaf, type } : leaf;
    leaves.set(read, true);
    return { kind: 'leaf', leaf: read, type };
  }

  function selectChildren({ children }: Group, type: DataType, path: string): Selection[] {
    if (type.kind === 'array') return [select(children[0], type.element, `${path}[]`)];
    if (type.kind === 'map') return [type.key, type.value].map((each, i) => select(children[i], each, `${path}[]`));
    if (type.kind !== 'struct') return children.map((child) => select(child, typeOf(child), path));
    const exact = new Map(children.map((child) => [child.name, child]));
    if (exact.size < children.length) fail('COLUMN_ALREADY_EXISTS', `${label} has two columns of the same name.`);
    const names = new Set(type.fields.map(({ name }) => name));
    const inAnyCase = (name: string): Column | undefined => {
      const found = children.filter(
        (child) => child.name.toLowerCase() === name.toLowerCase() && !names.has(child.name),
      );
      return found.length < 2
        ? found[0]
        : fail('AMBIGUOUS_REFERENCE', `${label} has several columns named \`${name}\`.`);
    };
    return type.fields.map(({ name, type: inner }) => {
      const column = exact.get(name) ?? (caseSensitive ? undefined : inAnyCase(name));
      return select(column, inner, `${path}${path && '.'}${quoteIfNeeded(name)}`);
    });
  }

  function mismatch(column: Column, type: DataType, path: string): never {
    const what = `The column ${path} of ${label} is ${briefType(typeOf(column))}`;
    return fail(
      'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
      `${what}, and cannot be read as ${briefType(type)}.`,
      {
        hint: 'Read it as the type that it has, and cast it.',
      },
    );
  }

  const columns = selectChildren(schema, wanted, '');
  return { columns, leaves: [...leaves] };
}

function guideOf(selection: Selection): Leaf | undefined {
  return selection.kind === 'leaf' ? selection.leaf : selection.kind === 'group' ? selection.guide : undefined;
}
