/** Reads the text of a value as the type that the user chose for its column. */
import { canCast, caster } from '../../functions/cast/index.js';
import { STRING, typeSql, type DataType, type DecimalType } from '../../types/data-type.js';
import { fitsPrecision, parseDecimal, rescale } from '../../types/decimal.js';
import { unsupported } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import type { CellReader } from './columns.js';

export function textReader(type: DataType, column: string, context: ReadContext): CellReader<string> {
  if (type.kind === 'string') return (text) => text;
  if (type.kind === 'decimal') return decimalReader(type, column, context);
  if (type.kind === 'variant' || !canCast(STRING, type, 'try')) {
    unsupported(`Reading the column \`${column}\` as ${typeSql(type)}`, {
      hint: 'Read it as STRING, and use from_json or parse_json.',
    });
  }
  const cast = caster(STRING, type, 'try', context.settings);
  return (text) => cast(text) ?? undefined;
}

function decimalReader(type: DecimalType, column: string, context: ReadContext): CellReader<string> {
  const message = `Values of the column \`${column}\` were rounded to fit ${typeSql(type)}. The option customSchema chooses another type.`;
  return (text) => {
    const parsed = parseDecimal(text);
    if (!parsed) return undefined;
    const unscaled = rescale(parsed.unscaled, parsed.scale, type.scale);
    if (!fitsPrecision(unscaled, type.precision)) return undefined;
    if (parsed.scale > type.scale && rescale(unscaled, type.scale, parsed.scale) !== parsed.unscaled)
      context.warn({ condition: 'VALUE_ROUNDED', message });
    return unscaled;
  };
}
