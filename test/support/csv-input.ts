/** Reads CSV from a stream without the engine, for the tests and the fuzzer. */
import { nodeMachine } from '../../src/platform/node/machine.js';
import type { ReadContext } from '../../src/planner/table.js';
import { streamTable } from '../../src/sources/files/index.js';
import { structSchema } from '../../src/sources/open.js';
import { typeName } from '../../src/types/data-type.js';
import { DEFAULT_SETTINGS } from '../../src/types/settings.js';
import type { Value } from '../../src/types/value.js';
import { readBatches } from '../../src/vectors/batch-source.js';
import { toRows } from '../../src/vectors/read.js';

export interface CsvRead {
  readonly schema?: string;
  /** How many bytes arrive at a time. */
  readonly chunk?: number;
  readonly timeZone?: string;
}

export async function readCsv(
  content: string | Uint8Array,
  options: object,
  { schema: declared, chunk = Infinity, timeZone = 'UTC' }: CsvRead = {},
): Promise<{ schema: string; rows: Value[][]; warnings: string[] }> {
  const bytes = Buffer.from(content);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += chunk) yield bytes.subarray(at, at + chunk);
  }
  const warnings = new Set<string>();
  const context: ReadContext = {
    settings: { ...DEFAULT_SETTINGS, timeZone },
    signal: undefined,
    warn: ({ message }) => void warnings.add(message),
    checkpoint: () => undefined,
    wait: (work) => work,
    progress() {},
  };
  const spec = {
    format: 'csv',
    options: Object.entries(options).map(([name, value]) => [name, String(value)] as const),
    schema: declared ? structSchema(declared) : undefined,
  };
  const table = streamTable('t', chunks, spec, context.settings, nodeMachine);
  try {
    const schema = await table.schema(context);
    const rows: Value[][] = [];
    for await (const batch of readBatches(table.scan({ schema, filters: [] }, context))) rows.push(...toRows(batch));
    return { schema: typeName(schema).slice('struct<'.length, -1), rows, warnings: [...warnings] };
  } finally {
    await table.dispose();
  }
}
