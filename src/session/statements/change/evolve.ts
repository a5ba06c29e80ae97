/** Schema evolution: the type that holds both a table's values and new ones, with nothing lost. */
import { widens } from '../../../catalog/table/widen.js';
import { canAssign } from '../../../functions/cast/rules.js';
import type { Name } from '../../../parser/ast.js';
import { named, nameText } from '../../../planner/analyzer/names.js';
import { briefType } from '../../../types/brief.js';
import { asNullable, decimalType, DOUBLE, field, isDatetime, isFloating, isNested } from '../../../types/data-type.js';
import { isNumeric, isUntyped, MAX_PRECISION, sameType, structType } from '../../../types/data-type.js';
import type { DataType, StructType } from '../../../types/data-type.js';
import { decimalFor } from '../../../types/decimal.js';
import { fail } from '../../../types/errors.js';
import type { Settings } from '../../../types/settings.js';

/** The table's fields in their order, and then those that only the rows have. */
export function evolvedSchema(table: StructType, given: StructType, settings: Settings, path: Name = []): StructType {
  const fields = [...table.fields];
  for (const { name, type } of given.fields) {
    const [found] = named(fields, name, settings);
    // Of two keys that differ only by case, each has a field of its own.
    const isOthers = found && found.name !== name && given.fields.some((other) => other.name === found.name);
    if (!found || isOthers) fields.push(field(name, asNullable(type)));
    else fields[fields.indexOf(found)] = { ...found, type: evolvedType(found.type, type, settings, [...path, name]) };
  }
  return structType(fields);
}

function evolvedType(table: DataType, given: DataType, settings: Settings, path: Name): DataType {
  if (given.kind === 'void') return table;
  if (table.kind === 'void' || isUntyped(table)) return asNullable(given);
  if (isUntyped(given)) return table;
  const inner = (ours: DataType, theirs: DataType, step: string): DataType =>
    evolvedType(ours, theirs, settings, [...path, step]);
  if (table.kind === 'struct' && given.kind === 'struct') return evolvedSchema(table, given, settings, path);
  if (table.kind === 'array' && given.kind === 'array')
    return { ...table, element: inner(table.element, given.element, 'element') };
  if (table.kind === 'map' && given.kind === 'map')
    return { ...table, key: inner(table.key, given.key, 'key'), value: inner(table.value, given.value, 'value') };
  if (sameType(table, given) || holdsAll(table, given)) return table;
  const reason = `The column ${nameText(path)} is ${briefType(table)}, and cannot take ${briefType(given)} without losing data.`;
  return (
    widerNumber(table, given) ??
    fail('INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST', reason, {
      hint: 'Cast the new values in a query, or make room for them with ALTER TABLE … RENAME COLUMN.',
    })
  );
}

/** JSON has no dates, so a column of them takes text. Text that is no date is an error when it is converted. */
function holdsAll(table: DataType, given: DataType): boolean {
  if (table.kind === 'string') return !isNested(given) && canAssign(given, table);
  if (given.kind === 'string') return isDatetime(table);
  return given.kind === 'date' ? isDatetime(table) : widens(given, table);
}

/** Whether DOUBLE keeps a BIGINT or a DECIMAL depends on its value, so each one is checked when it is converted. */
function widerNumber(table: DataType, given: DataType): DataType | undefined {
  if (!isNumeric(table) || !isNumeric(given)) return undefined;
  if (widens(table, given)) return given;
  if (isFloating(table) || isFloating(given)) return table.kind === 'decimal' ? undefined : DOUBLE;
  const both = [decimalFor(table), decimalFor(given)];
  const scale = Math.max(...both.map((type) => type.scale));
  const precision = scale + Math.max(...both.map((type) => type.precision - type.scale));
  return precision <= MAX_PRECISION ? decimalType(precision, scale) : undefined;
}
