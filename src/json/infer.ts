/** From the passes over some inputs to their schema, and to the warnings about what that schema loses. */
import type { StructType } from '../types/data-type.js';
import type { Warning } from '../types/warning.js';
import { lossWarnings } from './losses.js';
import { withWideKeys, type JsonOptions } from './options.js';
import { inferSchema, rowLosses, summarize, type Layout, type PassReport, type Summary } from './report.js';

export interface Inference {
  readonly reports: PassReport[];
  readonly summary: Summary;
  readonly records: { schema: StructType; layout: Layout };
  readonly warnings: Warning[];
}

/**
 * Telling thousands of keys apart is slow, and most objects with so many are maps. So the first pass merges their
 * values, and a second pass keeps the keys apart only if that has lost something. `label` names the input.
 */
export async function inferRecordSchema(
  label: string,
  options: JsonOptions,
  pass: (options: JsonOptions) => Promise<PassReport[]>,
): Promise<Inference> {
  const reports = await pass(options);
  const summary = summarize(reports, options);
  const losses = rowLosses(summary, options);
  if (options.keyLimit < options.maxWideKeys && losses.some(({ path }) => path.includes(null)))
    return inferRecordSchema(label, withWideKeys(options), pass);
  return { reports, summary, records: inferSchema(summary, options), warnings: lossWarnings(losses, label) };
}
