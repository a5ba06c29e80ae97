/** The checks that reading and writing text share. */
import type { OptionList } from '../../parser/statement.js';
import { quoteName, typeSql, type Field } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { optionValue } from '../options.js';

export function lineSeparator(options: OptionList): string | undefined {
  const separator = optionValue(options, 'lineSep');
  if (separator === '') fail('INVALID_OPTIONS.BAD_VALUE', 'The option `lineSep` must be at least one character.');
  return separator;
}

export function checkTextColumns(fields: readonly Field[]): void {
  const hint = 'Select one column, such as to_json(struct(*)) or concat_ws(…).';
  if (fields.length !== 1)
    fail('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', `Text has one column, not ${fields.length}.`, { hint });
  const [{ name, type }] = fields;
  if (type.kind !== 'string')
    fail(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `Text has a STRING column, but ${quoteName(name)} is ${typeSql(type)}.`,
      { hint },
    );
}
