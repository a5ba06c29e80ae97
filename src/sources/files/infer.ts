/** The passes that infer the schema of some inputs. */
import type { JsonOptions } from '../../json/options.js';
import { joinReports, type PassReport } from '../../json/report.js';
import { Scanner, type PassRequest } from '../../json/scanner.js';
import type { ReadContext } from '../../planner/table.js';
import { openers, type Input } from './input.js';
import { splitFiles } from './pieces.js';
import { cachedReport, cacheReport } from './report-cache.js';

/** Adds the report of a stretch of one input to the reports so far, one for each input. */
export function addReport(reports: PassReport[], input: number, report: PassReport, options: JsonOptions): void {
  reports[input] = reports[input] ? joinReports(reports[input], report, options) : report;
}

/** A report for each input, up to the first pass that stopped early. The head is all that is read. */
export async function inferInputs(
  inputs: readonly Input[],
  options: JsonOptions,
  context: ReadContext,
  head: { records?: number; bytes?: number } = {},
): Promise<PassReport[]> {
  let { records: maxRecords = Infinity, bytes: end = Infinity } = head;
  const isCached = maxRecords === Infinity;
  const found = isCached && end === Infinity ? await inferOnThreads(inputs, options, context) : undefined;
  const reports: PassReport[] = [];
  for (const [input, open] of openers(inputs, context)) {
    let report = found?.get(input) ?? (isCached ? cachedReport(input, options) : undefined);
    if (!report) {
      if (end <= 0) break;
      report = await new Scanner(open, { options, infer: true, maxRecords, end }, () => context.checkpoint()).run();
      if (isCached && report.complete) cacheReport(input, options, report);
      end -= report.stop.offset;
    }
    reports.push(report);
    maxRecords -= report.objects + report.others.count;
    if (!report.complete) break;
  }
  return reports;
}

class StoppedEarly extends Error {}

async function inferOnThreads(
  inputs: readonly Input[],
  options: JsonOptions,
  context: ReadContext,
): Promise<Map<Input, PassReport> | undefined> {
  const { readPieces, settings } = context;
  const unknown = readPieces ? inputs.filter((input) => input.file && !cachedReport(input, options)) : [];
  const pass: PassRequest = { options, infer: true };
  const reports: PassReport[] = [];
  const take = (index: number, report: PassReport): void => {
    addReport(reports, index, report, options);
    if (report.complete) cacheReport(unknown[index], options, reports[index]);
    if (report.failed) throw new StoppedEarly();
  };
  const files = unknown.flatMap(({ file }) => (file ? [{ file, request: { pass, columns: [] } }] : []));
  const split = await splitFiles(files, settings.pieceBytes, take, async () => {});
  if (!split) return undefined;
  try {
    await readPieces?.(split);
  } catch (error) {
    if (!(error instanceof StoppedEarly)) throw error;
  }
  return new Map(reports.map((report, index) => [unknown[index], report]));
}
