/** The names and numbers of the Parquet specification. Each list is in the order of its Thrift enum. */

export const MAGIC = Uint8Array.of(0x50, 0x41, 0x52, 0x31);
/** The key under which Spark keeps its own types, such as the intervals. */
export const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';

export const PHYSICAL_TYPES = ['boolean', 'int32', 'int64', 'int96', 'float', 'double', 'bytes', 'fixed'] as const;
export type PhysicalType = (typeof PHYSICAL_TYPES)[number];

/** The bytes of one PLAIN value, where the type alone decides that. */
export const WIDTHS: Partial<Record<PhysicalType, number>> = { int32: 4, int64: 8, int96: 12, float: 4, double: 8 };

export const COMPRESSIONS = ['none', 'snappy', 'gzip', 'lzo', 'brotli', 'lz4', 'zstd', 'lz4_raw'] as const;
export type Compression = (typeof COMPRESSIONS)[number];

export const Repetition = { required: 0, optional: 1, repeated: 2 } as const;
export const PageType = { data: 0, dictionary: 2, dataV2: 3 } as const;

export const Encoding = {
  plain: 0,
  plainDictionary: 2,
  rle: 3,
  bitPacked: 4,
  deltaBinaryPacked: 5,
  deltaLengthByteArray: 6,
  deltaByteArray: 7,
  rleDictionary: 8,
  byteStreamSplit: 9,
} as const;

/** The fields of the union `LogicalType`. */
export const Logical = {
  string: 1,
  map: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  time: 7,
  timestamp: 8,
  integer: 10,
  unknown: 11,
  json: 12,
  uuid: 14,
  float16: 15,
  variant: 16,
} as const;

/** `ConvertedType`, which older files have instead. The four widths of each kind of integer follow each other. */
export const Converted = {
  utf8: 0,
  map: 1,
  mapKeyValue: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  timeMillis: 7,
  timeMicros: 8,
  timestampMillis: 9,
  timestampMicros: 10,
  uint8: 11,
  int8: 15,
  int16: 16,
  int64: 18,
  json: 19,
  interval: 21,
} as const;
