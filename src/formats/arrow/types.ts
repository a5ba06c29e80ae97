/** The Spark type that holds every value of an Arrow type. */
import * as arrow from 'apache-arrow';
import * as t from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';

const { Type } = arrow;

/** By the width in bits. An unsigned number takes the next. */
const INTEGERS: Readonly<Record<number, t.DataType>> = {
  8: t.BYTE,
  16: t.SHORT,
  32: t.INT,
  64: t.LONG,
  128: t.decimalType(20, 0),
};

export function schemaFromArrow(fields: readonly arrow.Field[]): t.StructType {
  return t.structType(fields.map(({ name, type, nullable }) => t.field(name, typeFromArrow(type, name), nullable)));
}

/** Spark writes a VARIANT as a struct of two parts, and marks the second. */
function isVariant({ children }: arrow.DataType): boolean {
  return children.length === 2 && children[1].metadata.get('variant') === 'true';
}

function typeFromArrow(type: arrow.DataType, name: string): t.DataType {
  switch (type.typeId) {
    case Type.Null:
      return t.VOID;
    case Type.Bool:
      return t.BOOLEAN;
    case Type.Int: {
      const { bitWidth, isSigned } = type as arrow.Int;
      return INTEGERS[isSigned ? bitWidth : 2 * bitWidth];
    }
    case Type.Float:
      return (type as arrow.Float).precision === arrow.Precision.DOUBLE ? t.DOUBLE : t.FLOAT;
    case Type.Decimal: {
      const { precision, scale } = type as arrow.Decimal;
      if (precision <= t.MAX_PRECISION && scale >= 0 && scale <= precision) return t.decimalType(precision, scale);
      break;
    }
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return t.STRING;
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return t.BINARY;
    case Type.Date:
      return t.DATE;
    case Type.Timestamp:
      return (type as arrow.Timestamp).timezone ? t.TIMESTAMP : t.TIMESTAMP_NTZ;
    case Type.Duration:
      return t.DAY_TIME;
    case Type.Interval:
      return (type as arrow.Interval).unit === arrow.IntervalUnit.YEAR_MONTH ? t.YEAR_MONTH : t.CALENDAR_INTERVAL;
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
      return t.arrayType(typeFromArrow(type.children[0].type, name), type.children[0].nullable);
    case Type.Map: {
      const [key, value] = type.children[0].type.children;
      return t.mapType(typeFromArrow(key.type, name), typeFromArrow(value.type, name), value.nullable);
    }
    case Type.Struct:
      return isVariant(type) ? t.VARIANT : schemaFromArrow(type.children);
    case Type.Dictionary:
      return typeFromArrow((type as arrow.Dictionary).dictionary, name);
  }
  return unsupported(`The Arrow type ${String(type)} of ${t.quoteName(name)}`, {
    hint: 'Leave the column out, or convert it before jsql reads it.',
  });
}
