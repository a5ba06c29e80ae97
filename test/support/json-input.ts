/** Reads JSON tables without the engine, for the tests of reading. */
import { onTestFinished } from 'vitest';
import { untilAborted } from '../../src/runtime/stopping.js';
import { fileTable as overPaths, streamTable as overStream } from '../../src/sources/files/index.js';
import { field, structType, typeName, type DataType, type StructType } from '../../src/types/data-type.js';
import { DEFAULT_SETTINGS } from '../../src/types/settings.js';
import type { ReadContext, ScanRequest, Table } from '../../src/planner/table.js';
import { readBatches } from '../../src/vectors/batch-source.js';
import type { Value } from '../../src/types/value.js';
import { toRows } from '../../src/vectors/read.js';
import { folderWith } from './command.js';
import { nodeMachine } from '../../src/platform/node/machine.js';

export type Content = string | Uint8Array;
export type Options = Record<string, string | number | boolean>;

export const SETTINGS = { ...DEFAULT_SETTINGS, timeZone: 'UTC' };

export interface Result {
  schema: string;
  rows: Value[][];
  warnings: string[];
}

export function struct(fields: Record<string, DataType>): StructType {
  return structType(Object.entries(fields).map(([name, type]) => field(name, type)));
}

export function pairs(options: Options): [string, string][] {
  return Object.entries(options).map(([name, value]) => [name, String(value)]);
}

export function newContext(signal?: AbortSignal): ReadContext & { warnings: string[] } {
  const warnings: string[] = [];
  return {
    run: {},
    warnings,
    settings: SETTINGS,
    signal,
    warn: ({ message }) => void (warnings.includes(message) || warnings.push(message)),
    checkpoint: () => undefined,
    wait: (work) => untilAborted(work, signal),
    progress() {},
  };
}

export async function readTable(table: Table, request: Partial<ScanRequest> = {}): Promise<Result> {
  const context = newContext();
  const schema = await table.schema(context);
  const rows: Value[][] = [];
  for await (const batch of readBatches(table.scan({ schema, filters: [], ...request }, context))) {
    for (const row of toRows(batch)) rows.push(row);
  }
  return { schema: typeName(schema).slice('struct<'.length, -1), rows, warnings: context.warnings };
}

export function streamTable(chunks: () => AsyncIterable<Content>, options: Options = {}, schema?: StructType): Table {
  const table = overStream('t', chunks, { format: 'json', options: pairs(options), schema }, SETTINGS, nodeMachine);
  onTestFinished(() => table.dispose?.());
  return table;
}

/** The content as a stream named `t`, which arrives `chunkBytes` at a time. */
export function tableOf(content: Content, options: Options = {}, schema?: StructType, chunkBytes = Infinity): Table {
  const bytes = Buffer.from(content);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  return streamTable(chunks, options, schema);
}

export function read(content: Content, options?: Options, schema?: StructType, chunkBytes?: number): Promise<Result> {
  return readTable(tableOf(content, options, schema, chunkBytes));
}

/** A folder with these files, which lasts for the test. */
export function folderOf(files: Record<string, Content>): string {
  return folderWith({ onTestFinished }, files);
}

export function fileTable(path: string | string[], options: Options = {}, schema?: StructType): Table {
  const table = overPaths([path].flat(), { format: 'json', options: pairs(options), schema }, SETTINGS, nodeMachine);
  onTestFinished(() => table.dispose?.());
  return table;
}
