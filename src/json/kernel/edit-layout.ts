/** What ./edits.ts and ../edit/ exchange through the kernel's memory. */

/** A step of a path is three integers: its flags, its index or the length of its key, and the address of its key. */
export const STEP_BYTES = 12;
/** The states of a search are the bits of one integer. */
export const MAX_STEPS = 62;
/** The step leads into an object. Otherwise it leads into an array. */
export const STEP_KEY = 1;
export const STEP_WILDCARD = 2;
export const STEP_ANY_DEPTH = 4;
/** What the step names is added where it is missing. */
export const STEP_ADDS = 8;

/** A site is a place where a document changes. These are the indexes of its integers. */
export const SITE_INTS = 5;
/** The range to replace or remove; for an addition, the range of the object or array that is added to. */
export const SITE_START = 0;
export const SITE_END = 1;
/** For an addition, the first step that is missing. Otherwise -1. */
export const SITE_STEP = 2;
/** For an addition, the number of members that are there, and the offset of the last comma between them. */
export const SITE_MEMBERS = 3;
export const SITE_COMMA = 4;
