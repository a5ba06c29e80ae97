/**
 * The kernel's memory, as both AssemblyScript and TypeScript see it. It never grows, so views of it stay valid;
 * pages that are not touched cost nothing. A record that needs more than a region holds goes to the general reader.
 */
const MEGABYTE = 1024 * 1024;

/** Rows of sixteen equal bytes. V8 builds a vector constant anew at each use, where a load is free. */
export const SPLATS = 1024;
/** For each byte, what it stands for after a backslash, or 0. */
export const ESCAPES = 1280;
/** For each power of ten from -POWER_RANGE on: its first 64 bits, and its binary exponent. Filled on demand. */
export const POWERS = 2048;
export const POWER_RANGE = 280;
export const EXACT_POWERS = 12 * 1024;
export const BUCKETS = 64 * 1024;
export const BUCKET_COUNT = 16 * 1024;
export const MAP_KEYS = BUCKETS + 4 * BUCKET_COUNT;
export const MAP_KEY_COUNT = 64 * 1024;
/** The addresses of the start and the end of each record that `scan` took, if they are wanted. */
export const SPANS = MAP_KEYS + 8 * MAP_KEY_COUNT;
export const MAX_SPANS = 32 * 1024;
/** For the prefilter's calls of `findCandidate`: the table of code units, and the needle. */
export const NEEDLE_UNITS = SPANS + 8 * MAX_SPANS;
export const NEEDLE = NEEDLE_UNITS + 64 * 1024;
export const COLUMNS = MEGABYTE;
export const NODES = COLUMNS + 4 * MEGABYTE;
export const PATTERNS = NODES + 16 * MEGABYTE;
export const JOURNAL = PATTERNS + 8 * MEGABYTE;
export const TAPE = JOURNAL + 8 * MEGABYTE;
export const TEXT = TAPE + 32 * MEGABYTE;
export const OUTPUT = TEXT + 24 * MEGABYTE;
export const OUTPUT_BYTES = 32 * MEGABYTE;
export const INPUT = OUTPUT + OUTPUT_BYTES + 8 * MEGABYTE;
export const INPUT_BYTES = 8 * MEGABYTE;
export const MEMORY_BYTES = INPUT + INPUT_BYTES + MEGABYTE;

/** A node stands for one place in the records. It holds what was seen there, and what is expected next. */
export const NODE_BYTES = 96;
/**
 * A node starts with its lead: the bytes that came before its value last time, from the end of the value before, as in
 * `, "key": `. Where the input has the same bytes, they need no other check.
 */
export const LEAD_BYTES = 32;
/** A bit for each of the first sixteen bytes of the lead that counts, and bit 16 if that is not the whole test. */
export const NODE_MASK = 32;
/** 0 if it has none. */
export const NODE_LEAD_LENGTH = 36;
/** The key that followed this one last time. */
export const NODE_NEXT = 40;
/** The kinds of value that call for nothing to be done: those already seen, if no column wants them. */
export const NODE_QUIET = 44;
export const NODE_KINDS = 48;
export const NODE_COLUMN = 52;
/** The key that came first last time. */
export const NODE_FIRST = 56;
export const NODE_ELEMENT = 60;
/** The address of the key as `"key":`. */
export const NODE_PATTERN = 64;
export const NODE_PATTERN_LENGTH = 68;
/** The node for the values of all further keys, once there are too many. */
export const NODE_REST = 72;
export const NODE_PARENT = 76;
/** How many more keys may be seen. */
export const NODE_ROOM = 80;
export const NODE_CHAIN = 84;
/** The most digits of an integer past 64 bits. */
export const NODE_DIGITS = 88;
/** 1 if the pattern is valid JSON as it stands. */
export const NODE_IS_PLAIN = 92;

/** These agree with the bits of a Shape. `SEEN` is set by any value, also a null. */
export const KIND_BOOLEAN = 1;
export const KIND_LONG = 2;
export const KIND_DOUBLE = 4;
export const KIND_STRING = 8;
export const KIND_OBJECT = 16;
export const KIND_ARRAY = 32;
export const KIND_DECIMAL = 64;
export const SEEN = 1 << 16;
/** Set by an integer that has no exact double. */
export const INEXACT = 1 << 17;

/** A column stands for one vector that is wanted. */
export const COLUMN_BYTES = 64;
export const COLUMN_FORM = 0;
/** The last row that had a value, to notice a repeated key. */
export const COLUMN_LAST_ROW = 4;
/** For a list or map: its items so far, and the bytes of output that each needs. */
export const COLUMN_ITEMS = 8;
export const COLUMN_ITEM_BYTES = 12;
/** The list or map whose items are this column's rows, or 0. */
export const COLUMN_OWNER = 16;
export const COLUMN_LENGTH = 20;
export const COLUMN_PRESENT = 24;
/** Offsets from OUTPUT. `DATA` holds numbers, booleans, offsets, or the starts and then the ends of text. */
export const COLUMN_DATA = 28;
export const COLUMN_NULLS = 32;
/** The kind of value that needs no conversion. */
export const COLUMN_KIND = 36;
/** The column's first entry on the tape, or 0. A column without one is all NULL, and is not laid out. */
export const COLUMN_FIRST_ENTRY = 40;
/** For a list or map: the columns of its items. */
export const COLUMN_ITEM_COLUMNS = 44;
/**
 * The most output that one row of one column needs, besides a byte for its NULL. That byte counts also where the column
 * is not laid out, which bounds the cells of a batch for the code that does expand them.
 */
export const CELL_BYTES = 8;

export const FORM_STRING = 1;
export const FORM_LONG = 2;
export const FORM_INT = 3;
export const FORM_DOUBLE = 4;
export const FORM_BOOLEAN = 5;
export const FORM_STRUCT = 6;
export const FORM_LIST = 7;
/** The column after it holds its keys. */
export const FORM_MAP = 8;
/** The JSON text of the value, for a type that TypeScript converts. */
export const FORM_SOURCE = 9;

/** An entry of the tape is a column, a row (-1 for a null), and eight bytes of value. */
export const ENTRY_BYTES = 16;

/** Why `scan` stopped. */
export const STOP_BOUNDARY = 0;
export const STOP_FULL = 1;
export const STOP_CUT_OFF = 2;
export const STOP_REFUSED = 3;
export const STOP_NO_NODES = 4;

/** A place is a node of the tree that the paths sought by `locate` form. Places lie where columns do otherwise. */
export const PLACE_BYTES = 32;
/** The address of its key, or 0 for an element. */
export const PLACE_KEY = 0;
/** The length of its key, or its index. */
export const PLACE_SIZE = 4;
export const PLACE_CHILD = 8;
export const PLACE_SIBLING = 12;
/** The address of its results, or 0: the starts of all rows, their ends, and their kinds as bytes. */
export const PLACE_RESULTS = 16;
/** The last row that had a value here. */
export const PLACE_ROW = 20;

/** What `locate` finds; see `Found` in extract.ts. */
export const FOUND_NULL = 1;
export const FOUND_BOOLEAN = 2;
export const FOUND_NUMBER = 3;
export const FOUND_STRING = 4;
export const FOUND_ESCAPED_STRING = 5;
export const FOUND_CONTAINER = 6;
