/** A struct as one CSV record. */
import type { DataType, StructType } from '../../types/data-type.js';
import { patternFormatter } from '../../types/datetime/pattern.js';
import { textWriter } from '../../types/value-text.js';
import type { MapValue, Value } from '../../types/value.js';
import { trimCell, type CsvOptions } from './options.js';
import { quoteCell } from './quoting.js';

type Write = (value: Value) => string;

/** A record of one NULL is NULL. */
export function recordWriter({ fields }: StructType, options: CsvOptions): (row: readonly Value[]) => string | null {
  const writers = fields.map(({ type }) => valueWriter(type, options));
  return (row) => {
    const cells = row.map((value, i) => cellText(value === null ? null : writers[i](value), i === 0, options));
    return cells.join(options.delimiter) || null;
  };
}

function cellText(given: string | null, isFirst: boolean, options: CsvOptions): string {
  const { quote } = options;
  const own = given && trimCell(given, options);
  const text = own || trimCell(own === null ? options.nullValue : options.emptyValue, options);
  // What stands for NULL or the empty string may bring its own quotes.
  if (!own && text.length > 1 && text[0] === quote && text.at(-1) === quote) return text;
  const force =
    options.quoteAll ||
    (options.escapeQuotes ? text.includes(quote) : text[0] === quote) ||
    (isFirst && text[0] === options.comment);
  return quoteCell(text, options, force);
}

function valueWriter(type: DataType, options: CsvOptions): Write {
  const { dateFormat, timestampFormat, timestampNTZFormat, timeZone } = options.shared;
  switch (type.kind) {
    case 'date':
      return patternFormatter(dateFormat ?? 'yyyy-MM-dd', type.kind, timeZone) as Write;
    case 'timestamp':
      return patternFormatter(timestampFormat ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", type.kind, timeZone) as Write;
    case 'timestamp_ntz':
      return patternFormatter(timestampNTZFormat ?? "yyyy-MM-dd'T'HH:mm:ss.SSS", type.kind, timeZone) as Write;
    case 'array': {
      const item = itemWriter(type.element, options);
      return (items) => `[${(items as readonly Value[]).map((each, i) => item(each, i === 0)).join(',')}]`;
    }
    case 'struct': {
      const items = type.fields.map((each) => itemWriter(each.type, options));
      return (struct) => `{${(struct as readonly Value[]).map((each, i) => items[i](each, i === 0)).join(',')}}`;
    }
    case 'map': {
      const [key, value] = [itemWriter(type.key, options), itemWriter(type.value, options)];
      return (map) => {
        const { keys, values } = map as MapValue;
        return `{${keys.map((each, i) => `${key(each, i === 0)} ->${value(values[i], false)}`).join(',')}}`;
      };
    }
    default:
      return textWriter(type, type.kind === 'binary' ? 'show' : 'cast', { ansi: false, timeZone });
  }
}

/** Writes a value inside another, with the space before it. */
function itemWriter(type: DataType, options: CsvOptions): (value: Value, isFirst: boolean) => string {
  const write = valueWriter(type, options);
  const absent = options.nullValue && ` ${options.nullValue}`;
  return (value, isFirst) => (value === null ? absent : (isFirst ? '' : ' ') + write(value));
}
