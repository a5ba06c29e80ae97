/** The part of the Spark Connect protocol that jsql uses. Only the numbers and types of the fields go over the wire. */
import protobuf from 'protobufjs';

export const SERVICE = '/spark.connect.SparkConnectService/';

const CALLER = 'string session = 1; User user = 2;';

const MESSAGES = `syntax = "proto2";
message Empty {}
message User { string id = 1; }
message Pair { string key = 1; string value = 2; }

message Plan { Relation query = 1; Command command = 2; }
message Relation { Read read = 2; Sql sql = 10; Upload upload = 11; Parse parse = 30; }
message Read { Files files = 2; }
message Files { string format = 1; string schema = 2; repeated Pair options = 3; repeated string paths = 4; }
message Sql { string text = 1; repeated Argument arguments = 4; }
message Argument { string name = 1; Expression value = 2; }
message Expression { Literal literal = 1; }
message Literal {
  bytes binary = 2; bool boolean = 3; int32 int = 6; int64 long = 7; double double = 11; string string = 13;
  int32 date = 16; int64 timestamp = 17;
}
message Upload { bytes arrow = 1; string schema = 2; }
message Parse { Relation input = 1; int32 format = 2; Type schema = 3; repeated Pair options = 4; }
message Command { Write write = 2; View view = 3; }
message View { Relation input = 1; string name = 2; bool global = 3; bool replace = 4; }
message SavedTable { string name = 1; int32 method = 2; }
message Write {
  Relation input = 1; string format = 2; string path = 3; SavedTable table = 4; int32 mode = 5; repeated string partitionBy = 7;
  repeated Pair options = 9;
}

message Type {
  Empty void = 1; Empty binary = 2; Empty boolean = 3; Empty byte = 4; Empty short = 5; Empty int = 6; Empty long = 7;
  Empty float = 8; Empty double = 9; Decimal decimal = 10; Empty string = 11; Empty char = 12; Empty varchar = 13;
  Empty date = 14; Empty timestamp = 15; Empty timestamp_ntz = 16; Empty calendar_interval = 17;
  Units year_month = 18; Units day_time = 19; Array array = 20; Struct struct = 21; Map map = 22; Custom custom = 23;
  Empty variant = 25;
}
message Decimal { int32 scale = 1; int32 precision = 2; }
message Units { int32 start = 1; int32 end = 2; }
message Array { Type element = 1; bool containsNull = 2; }
message Map { Type key = 1; Type value = 2; bool containsNull = 3; }
message Struct { repeated Field fields = 1; }
message Field { string name = 1; Type type = 2; bool nullable = 3; }
message Custom { Type stored = 5; }

message Switch { bool on = 1; }
message RunOption { Switch reattachable = 1; Switch chunked = 2; }
message ExecutePlan {
  ${CALLER} Plan plan = 3; string client = 4; repeated RunOption options = 5; string operation = 6; string seen = 8;
}
message ReattachExecute { ${CALLER} string operation = 3; string client = 4; string after = 5; string seen = 6; }
message ReleaseExecute { ${CALLER} string operation = 3; string client = 4; Empty all = 5; }
message Interrupt { ${CALLER} string client = 3; int32 by = 4; string operation = 6; }
message ReleaseSession { ${CALLER} string client = 3; }
message Rows { int64 count = 1; bytes arrow = 2; int64 offset = 3; int64 chunk = 4; int64 chunks = 5; }
message ExecutePlanReply { Rows rows = 2; Type schema = 7; string id = 13; Empty complete = 14; string instance = 15; }

message SchemaOf { Plan plan = 1; }
message AnalyzePlan { ${CALLER} string client = 3; SchemaOf schemaOf = 4; string seen = 17; }
message Schema { Type type = 1; }
message AnalyzePlanReply { Schema schema = 2; string instance = 15; }

message Pairs { repeated Pair pairs = 1; }
message Keys { repeated string keys = 1; }
message Change { Pairs set = 1; Keys get = 2; Keys unset = 6; }
message Config { ${CALLER} Change change = 3; string client = 4; string seen = 8; }
message ConfigReply { repeated Pair pairs = 2; string instance = 4; }

message Status { repeated Detail details = 3; }
message Detail { string type = 1; bytes value = 2; }
message ErrorInfo { repeated Pair facts = 3; }
`.replace(/(?<=[{;]\s+)(?=(?!repeated)\w+ \w+ =)/g, 'optional ');

/** The request of each is the message of its name. */
export type Method =
  'ExecutePlan' | 'ReattachExecute' | 'ReleaseExecute' | 'Interrupt' | 'ReleaseSession' | 'AnalyzePlan' | 'Config';

export const INTERRUPT_BY_OPERATION = 3;
export const PARSE_JSON = 2;
export const SAVE_AS_TABLE = 1;
export const WRITE_MODES = { append: 1, overwrite: 2, 'overwrite-partitions': 2, error: 3, ignore: 4 } as const;

export interface Pair {
  readonly key: string;
  readonly value: string;
}

export interface Argument {
  readonly name: string;
  readonly value: { readonly literal: Readonly<Record<string, unknown>> };
}

export type WireRelation =
  | { sql: { text: string; arguments?: readonly Argument[] } }
  | { read: { files: { format: string; schema?: string; options: readonly Pair[]; paths: readonly string[] } } }
  | { upload: { arrow: Uint8Array; schema: string } }
  | { parse: { input: WireRelation; format: number; schema?: WireType; options: readonly Pair[] } };

export type WriteTarget = { path: string } | { table: { name: string; method: number } };

export type WireCommand =
  | { view: { input: WireRelation; name: string; global?: boolean; replace: true } }
  | {
      write: WriteTarget & {
        input: WireRelation;
        format?: string;
        mode: number;
        partitionBy: readonly string[];
        options: readonly Pair[];
      };
    };

export type WirePlan = { query: WireRelation } | { command: WireCommand };

/** One property is set. Those of the plain types are named as jsql's kinds are. */
export interface WireType {
  readonly decimal?: { scale?: number; precision?: number };
  readonly year_month?: { start?: number; end?: number };
  readonly day_time?: { start?: number; end?: number };
  readonly array?: { element: WireType; containsNull?: boolean };
  readonly map?: { key: WireType; value: WireType; containsNull?: boolean };
  readonly struct?: { fields?: { name?: string; type: WireType; nullable?: boolean }[] };
  readonly custom?: { stored: WireType };
}

export interface Reply {
  /** Changes when the server has lost the session and made it anew. */
  readonly instance?: string;
}

export interface ExecuteReply extends Reply {
  readonly id?: string;
  readonly schema?: WireType;
  readonly rows?: { count?: number; arrow?: Uint8Array; offset?: number; chunk?: number; chunks?: number };
  readonly complete?: object;
}

let root: protobuf.Root | undefined;

function messageType(name: string): protobuf.Type {
  root ??= protobuf.parse(MESSAGES, { keepCase: true }).root;
  return root.lookupType(name);
}

/** A struct takes three messages for each level, and Spark reads JSON that is 1,000 levels deep. */
const MAX_MESSAGE_DEPTH = 3100;

/** protobufjs has one limit for the whole process, so the host program gets its own back after each call. */
function withDeepNesting<T>(work: () => T): T {
  const { util, Reader } = protobuf;
  const before = [util.recursionLimit, Reader.recursionLimit];
  util.recursionLimit = Reader.recursionLimit = MAX_MESSAGE_DEPTH;
  try {
    return work();
  } finally {
    [util.recursionLimit, Reader.recursionLimit] = before;
  }
}

export function encode(name: string, message: object): Buffer {
  const bytes = withDeepNesting(() => messageType(name).encode(message).finish());
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Fields that were not sent are absent. */
export function decode<T>(name: string, bytes: Uint8Array): T {
  const type = messageType(name);
  return withDeepNesting(() => type.toObject(type.decode(bytes), { longs: Number }) as T);
}

export function pairs(entries: Iterable<readonly [string, string]>): Pair[] {
  return Array.from(entries, ([key, value]) => ({ key, value }));
}
