/** The kernel's memory and constants, which AssemblyScript and TypeScript both import. */

export const MAX_ROWS = 4096;
export const MAX_CELLS = 128 * 1024;
export const MAX_NULL_BYTES = 256;

/** The powers of ten up to 10^15, as doubles. The compiler takes the first KB for unused, and address 0 marks a missing cell. */
export const POWERS = 1024;
/** Two constant vectors, which are quicker to load than to make. */
export const SPLATS = POWERS + 16 * 8;
/** The text that stands for NULL. */
export const NULL_TEXT = SPLATS + 32;
/** The start and the end of each record. */
export const RECORDS = NULL_TEXT + MAX_NULL_BYTES;
/** The output for one column: a double for each row, or the starts and then the ends of texts. */
export const VALUES = RECORDS + MAX_ROWS * 8;
export const NULLS = VALUES + MAX_ROWS * 8;
/** For each timestamp, 1 if its text names no zone. */
export const IS_LOCAL = NULLS + MAX_ROWS;
/** The start and the end of each cell, row by row. */
export const CELLS = IS_LOCAL + MAX_ROWS;
export const INPUT = CELLS + MAX_CELLS * 8;
/** Room after any text, for sentinels and for reads of 64 bytes at a time. */
export const PADDING = 80;

/** The spellings that `convert` takes, besides NULL. */
export const FORM_NONE = 0;
export const FORM_INT = 1;
/** Up to 15 digits, which a double holds. */
export const FORM_LONG = 2;
/** Up to 18 digits. Longer than 15, they can only be checked. */
export const FORM_WIDE_LONG = 3;
export const FORM_DOUBLE = 4;
export const FORM_COMMA_DOUBLE = 5;
export const FORM_BOOLEAN = 6;
export const FORM_DATE = 7;
export const FORM_TIMESTAMP = 8;

/** What `gather` says of the text that it copied. */
export const HAS_HIGH_BYTES = 1;
export const STARTS_WITHIN_CHARACTER = 2;
