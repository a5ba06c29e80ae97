/** The limits of the reader, and its errors. */
import { fail, JsqlError } from '../../types/errors.js';

export const MAX_FOOTER_BYTES = 128 << 20;
/** Of one page, after decompression. */
export const MAX_PAGE_BYTES = 256 << 20;
/** Of one page, and of one column in one batch. */
export const MAX_VALUES = 1 << 25;
/** Of the columns that a query reads from one row group, as they are stored. */
export const MAX_ROW_GROUP_BYTES = 2 ** 31;
export const MAX_ROW_GROUP_ROWS = 2 ** 31;
/** A level is kept in a byte. */
export const MAX_DEPTH = 250;

class Damage extends Error {}

/** `inFile` adds the name of the file. */
export function damaged(how: string): never {
  throw new Damage(how);
}

export function tooLarge(what: string, limit: number, unit: 'bytes' | 'values' | 'rows' | 'levels'): never {
  const most = unit === 'bytes' ? `${limit / 2 ** 20} MB` : `${limit} ${unit}`;
  return fail('RESOURCE_LIMIT_EXCEEDED', `${what} has more than ${most}, which is the limit for Parquet.`);
}

/** The error, with the file that it is about. A `RangeError` is a read past the end of a buffer. */
export function inFile(error: unknown, label: string): unknown {
  if (error instanceof JsqlError && error.condition === 'RESOURCE_LIMIT_EXCEEDED')
    return new JsqlError('RESOURCE_LIMIT_EXCEEDED', `${label}: ${error.reason}`, { hint: error.hint });
  if (!(error instanceof Damage || error instanceof RangeError)) return error;
  const how = error instanceof Damage ? error.message : 'a length or an offset is out of range';
  return new JsqlError('FAILED_READ_FILE.NO_HINT', `The Parquet file ${label} is damaged: ${how}.`, { cause: error });
}
