/** PostgreSQL's types as Spark maps them. */
import {
  arrayType,
  BINARY,
  BOOLEAN,
  DATE,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  MAX_PRECISION,
  SHORT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
  type DataType,
} from '../../types/data-type.js';
import type { Column } from '../jdbc/columns.js';
import type { JdbcOptions } from '../jdbc/options.js';
import type { Connection } from './connection.js';
import type { ArrayDimensions } from './dimensions.js';

export interface PostgresColumn extends Column {
  /** The type on the wire, to notice a change. */
  readonly oid: number;
  /** The name of the built-in type of the column, or of its elements. Empty for any other type. */
  readonly base: string;
  /** What parts the elements, if it is an array. */
  readonly delimiter?: string;
  /** Whether the server holds text as UTF-8. */
  readonly isUtf8: boolean;
}

/** For each column: its element type if it is an array, looking through domains, and its declared dimensions. */
const DETAILS = `
  WITH RECURSIVE resolved(place, oid, modifier, delimiter, dimensions) AS (
    SELECT c.place, c.oid, c.modifier, NULL::text, coalesce(a.attndims, 0)
    FROM unnest($1::oid[], $2::int[], $3::oid[], $4::int[]) WITH ORDINALITY AS c(oid, modifier, relation, number, place)
    LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.relation AND a.attnum = c.number
    UNION ALL
    SELECT r.place, CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END,
      CASE t.typtype WHEN 'd' THEN t.typtypmod ELSE r.modifier END,
      CASE t.typtype WHEN 'd' THEN r.delimiter ELSE t.typdelim::text END, r.dimensions
    FROM resolved r JOIN pg_catalog.pg_type t ON t.oid = r.oid
    WHERE t.typtype = 'd' OR (r.delimiter IS NULL AND t.typinput = 'pg_catalog.array_in'::regproc)
  )
  SELECT CASE WHEN t.typnamespace = 11 AND t.typtype = 'b' THEN t.typname WHEN t.oid = 2278 THEN 'void' ELSE '' END,
    r.modifier, r.delimiter, r.dimensions, current_setting('server_encoding')
  FROM resolved r JOIN pg_catalog.pg_type t ON t.oid = r.oid
  WHERE t.typtype <> 'd' AND (r.delimiter IS NOT NULL OR t.typinput <> 'pg_catalog.array_in'::regproc)
  ORDER BY r.place`;

const PLAIN_TYPES: ReadonlyMap<string, DataType> = new Map([
  ['bool', BOOLEAN],
  ['int2', SHORT],
  ['int4', INT],
  ['int8', LONG],
  ['float4', FLOAT],
  ['float8', DOUBLE],
  ['bytea', BINARY],
  ['date', DATE],
  ['timestamptz', TIMESTAMP],
  ['timetz', TIMESTAMP],
  ['void', VOID],
]);

function numericType(modifier: number): DataType {
  if (modifier < 0) return decimalType(MAX_PRECISION, 18);
  const precision = (modifier - 4) >> 16;
  // Eleven bits with a sign.
  const scale = ((modifier - 4) << 21) >> 21;
  if (scale < 0) return decimalType(Math.min(precision - scale, MAX_PRECISION), 0);
  const digits = Math.max(precision, scale);
  return decimalType(Math.min(digits, MAX_PRECISION), Math.max(0, scale - Math.max(0, digits - MAX_PRECISION)));
}

function baseType(base: string, modifier: number, isElement: boolean, preferNtz: boolean): DataType {
  if (base === 'numeric') return numericType(modifier);
  if (base === 'timestamp' || base === 'time') return preferNtz ? TIMESTAMP_NTZ : TIMESTAMP;
  if (base === 'bit') return modifier === 1 ? BOOLEAN : BINARY;
  if (base === 'oid') return isElement ? LONG : decimalType(20, 0);
  return PLAIN_TYPES.get(base) ?? STRING;
}

export async function describe(
  connection: Connection,
  { from, preferTimestampNtz }: JdbcOptions,
  undeclared: ArrayDimensions,
): Promise<PostgresColumn[]> {
  const { fields } = await connection.query(`SELECT * FROM ${from} LIMIT 0`);
  const keys = ['dataTypeID', 'dataTypeModifier', 'tableID', 'columnID'] as const;
  const { rows } = await connection.query(
    DETAILS,
    keys.map((key) => fields.map((each) => each[key])),
  );
  const columns: PostgresColumn[] = [];
  for (const [i, { name, dataTypeID }] of fields.entries()) {
    const [base, modifier, delimiter, declared, encoding] = rows[i];
    const dimensions = delimiter === null ? 0 : Number(declared) || (await undeclared.of(name, connection));
    let type = baseType(String(base), Number(modifier), delimiter !== null, preferTimestampNtz);
    for (let depth = 0; depth < dimensions; depth++) type = arrayType(type);
    columns.push({
      name,
      type,
      oid: dataTypeID,
      base: String(base),
      delimiter: delimiter ?? undefined,
      isUtf8: encoding === 'UTF8',
    });
  }
  return columns;
}
