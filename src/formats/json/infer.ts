/** The passes that only infer. Each gives a report for each input, up to the first that was not read to its end. */
import type { JsonOptions } from '../../json/options.js';
import type { PassReport } from '../../json/report.js';
import { Scanner } from '../../json/scanner.js';
import type { ReadContext } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import type { FilePass, InferContext } from '../format.js';
import { findStarts, Reports, type JsonStart, type JsonTask } from './morsels.js';
import { cachedReport, cacheReport } from './report-cache.js';

/** Opening a small file counts as reading this much. */
const OPENING_BYTES = 8 * 1024;

/** Reads only so many records, or so many bytes of the inputs that are not yet known. */
export async function inferHead(
  inputs: readonly Input[],
  options: JsonOptions,
  context: ReadContext,
  head: { records?: number; bytes?: number },
): Promise<PassReport[]> {
  let { records: maxRecords = Infinity, bytes: end = Infinity } = head;
  const isCached = maxRecords === Infinity;
  const reports: PassReport[] = [];
  for (const input of inputs) {
    let report = isCached ? cachedReport(input, options) : undefined;
    if (!report) {
      if (end <= 0) break;
      const open = (): ReturnType<Input['open']> => input.open({ wait: context.wait });
      const parts = input.parts?.map((part) => part.open);
      const request = { options, infer: true, maxRecords, end: parts ? Infinity : end };
      report = await new Scanner(parts ?? open, request, () => context.checkpoint()).run();
      if (isCached && report.complete) cacheReport(input, options, report);
      end -= parts ? input.size + parts.length * OPENING_BYTES : report.stop.offset;
    }
    reports.push(report);
    maxRecords -= report.objects + report.others.count;
    if (!report.complete) break;
  }
  return reports;
}

export async function inferAll(
  inputs: readonly Input[],
  options: JsonOptions,
  context: InferContext,
): Promise<PassReport[]> {
  const known = inputs.map((input) => cachedReport(input, options));
  const unknown = inputs.filter((_, i) => !known[i]);
  const found = new Reports(options);
  const task = { pass: { options, infer: true }, columns: [] };
  const pass: FilePass<JsonTask, JsonStart, PassReport> = {
    task: () => task,
    cut: (input, bytes) => findStarts(unknown[input], options, bytes),
    correct: (start) => found.correct(start),
    async accept(input, report) {
      const whole = found.add(input, report);
      if (whole.complete) cacheReport(unknown[input], options, whole);
      return !report.failed;
    },
  };
  if (unknown.length > 0) await context.runPass(unknown, pass);
  const reports: PassReport[] = [];
  for (let i = 0, next = 0; i < inputs.length && (reports.at(-1)?.complete ?? true); i++)
    reports.push(known[i] ?? found.all[next++]);
  return reports;
}
