/** Decides from its statistics whether a column chunk can hold a row that passes a filter. */
import type { ScanFilter } from '../../../planner/table.js';
import { comparatorFor } from '../../../types/compare.js';
import { isFloating } from '../../../types/data-type.js';
import { isValidUtf8 } from '../../../types/utf8.js';
import type { Value } from '../../../types/value.js';
import { valueAt } from '../../../vectors/read.js';
import { textVector } from '../../../vectors/vector.js';
import type { Struct } from '../thrift.js';
import type { LegacyCalendar } from './calendar.js';
import type { Footer, RowGroup } from './footer.js';
import type { Leaf } from './schema.js';
import { toVector } from './values.js';

/** These writers did not order byte arrays as the specification does. */
const UNORDERED_BYTES =
  /^(hyparquet|parquet-cpp version 1\.|parquet-cpp-arrow version [1-3]\.|parquet-mr version 1\.\d\.)/;

/** `leaf` is a top-level column that has the type of the filter's values. */
export function mayMatch(
  filter: ScanFilter,
  leaf: Leaf,
  group: RowGroup,
  footer: Footer,
  calendar: LegacyCalendar,
): boolean {
  const statistics = group.columns[leaf.index].struct(12);
  if (!statistics) return true;
  const nulls = statistics.number(3);
  if (filter.test === 'isNull') return nulls !== 0;
  if (nulls === group.rows) return false;
  if (!('value' in filter || 'values' in filter) || !isOrdered(leaf, footer)) return true;

  const [least, greatest] = boundsOf(statistics, leaf).map((bytes) => bytes && readBound(bytes, leaf, calendar));
  if (Number.isNaN(least) || Number.isNaN(greatest)) return true;
  // NaN is above every number, but writers leave it out of the bounds.
  const mayHaveNaN = isFloating(leaf.type) && statistics.number(9) !== 0;
  const compare = comparatorFor(leaf.type);
  const holds = (test: string, value: Value): boolean => {
    if (value === null) return true;
    const fromLeast = least === undefined ? 1 : compare(value, least);
    const isUnbounded = greatest === undefined || (mayHaveNaN && (test !== '=' || Number.isNaN(value)));
    const fromGreatest = isUnbounded ? -1 : compare(value, greatest);
    if (test === '=') return fromLeast >= 0 && fromGreatest <= 0;
    const room = test.startsWith('<') ? fromLeast : -fromGreatest;
    return test.endsWith('=') ? room >= 0 : room > 0;
  };
  return 'values' in filter ? filter.values.some((value) => holds('=', value)) : holds(filter.test, filter.value);
}

function isOrdered({ physical, stored, type }: Leaf, { createdBy }: Footer): boolean {
  if (physical === 'int96' || (stored && stored !== 'unsigned') || type.kind === 'calendar_interval') return false;
  return (physical !== 'bytes' && physical !== 'fixed') || !UNORDERED_BYTES.test(createdBy);
}

/** The older pair of fields was always compared as signed numbers. */
function boundsOf(statistics: Struct, { physical, stored }: Leaf): (Uint8Array | undefined)[] {
  const isSigned = physical !== 'bytes' && physical !== 'fixed' && !stored;
  const bound = (id: number, oldId: number): Uint8Array | undefined =>
    statistics.bytes(id) ?? (isSigned ? statistics.bytes(oldId) : undefined);
  return [bound(6, 2), bound(5, 1)];
}

/** `undefined` for a bound that is no value of the type, such as a string that was cut within a character. */
function readBound(bytes: Uint8Array, leaf: Leaf, calendar: LegacyCalendar): Value | undefined {
  const { physical, width, type } = leaf;
  if (physical !== 'bytes' && bytes.length !== Math.max(width, 1)) return undefined;
  if (type.kind === 'binary') return bytes;
  if (type.kind === 'string' && !isValidUtf8(bytes)) return undefined;
  const isRange = physical === 'bytes' || physical === 'fixed';
  const stored = isRange
    ? textVector(bytes, Int32Array.of(0), Int32Array.of(bytes.length), null)
    : new Uint8Array(bytes);
  const value = valueAt(toVector(stored, leaf, calendar), 0);
  return type.kind === 'decimal' ? BigInt(value as number) : value;
}
