/** The names of the reader's options. They are apart from the reader, which loads on first use. */

/** The last two are often passed to Spark, whose JSON reader does both whatever they say. */
export const FILE_OPTIONS = ['repair', 'prefix', 'inferRecords', 'inferSchema', 'mergeSchema'];
