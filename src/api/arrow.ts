/** Arrow in and out. The converters and their library load on first use. */
import type { Table } from '../planner/table.js';
import type { Result } from '../session/backend.js';
import { lazyTable } from '../sources/lazy.js';
import { memoryTable } from '../sources/memory.js';
import { startsWith } from '../types/bytes.js';
import { encodeUtf8 } from '../types/utf8.js';

/** What an IPC stream and an IPC file start with. */
const SIGNATURES = [[0xff, 0xff, 0xff, 0xff], encodeUtf8('ARROW1')];

/** A `Table` of apache-arrow, in any version, or its bytes. */
export function isArrow(value: unknown): boolean {
  if (value instanceof Uint8Array) return SIGNATURES.some((signature) => startsWith(value, signature));
  return typeof value === 'object' && value !== null && 'getChildAt' in value && 'batches' in value;
}

export function arrowTable(given: unknown): Table {
  // The copy is aligned, as views of 64-bit numbers need, and its owner may reuse the original.
  const source = given instanceof Uint8Array ? new Uint8Array(given) : given;
  return lazyTable('Arrow', async ({ settings }) => {
    const { readArrowTable } = await import('../formats/arrow/table.js');
    const { schema, batches } = readArrowTable(source as Parameters<typeof readArrowTable>[0], settings.batchSize);
    return memoryTable('Arrow', schema, batches);
  });
}

export async function toArrow(start: () => Promise<Result>): Promise<Uint8Array> {
  const { writeArrowStream } = await import('../formats/arrow/write.js');
  const { schema, batches } = await start();
  return writeArrowStream(schema, batches);
}
