/** What inference found in each input, kept while the input stays the same. */
import type { JsonOptions } from '../../json/options.js';
import type { PassReport } from '../../json/report.js';
import type { Shape } from '../../json/shape.js';
import type { Input } from '../../storage/input.js';
import type { ObjectInfo } from '../../storage/object-store.js';
import type { Spool } from '../../storage/spool.js';

const BUDGET_BYTES = 48 * 1024 * 1024;
const ENTRY_BYTES = 1024;
const SHAPE_BYTES = 160;

interface Entry {
  readonly version: string;
  readonly report: PassReport;
  readonly bytes: number;
}

/** From the least recently used on. */
const files = new Map<string, Entry>();
let usedBytes = 0;
/** A spool belongs to one table, whose passes differ only in `keyLimit` and `prefix`. */
const spools = new WeakMap<Spool, Map<string, PassReport>>();

function shapeBytes({ fields, overflow, element }: Shape): number {
  let bytes = SHAPE_BYTES + (overflow ? shapeBytes(overflow) : 0) + (element ? shapeBytes(element) : 0);
  for (const [key, child] of fields ?? []) bytes += key.length + shapeBytes(child);
  return bytes;
}

function reportBytes({ shape, giants }: PassReport): number {
  const cuts = giants.flatMap(({ parts }) => parts).reduce((count, part) => count + part.cuts.length, 0);
  return giants.reduce((bytes, { rest }) => bytes + rest.length, ENTRY_BYTES + shapeBytes(shape) + 8 * cuts);
}

function forget(key: string): Entry | undefined {
  const entry = files.get(key);
  files.delete(key);
  usedBytes -= entry?.bytes ?? 0;
  return entry;
}

function remember(key: string, entry: Entry): void {
  forget(key);
  files.set(key, entry);
  usedBytes += entry.bytes;
  for (const oldest of files.keys()) {
    if (usedBytes <= BUDGET_BYTES) break;
    forget(oldest);
  }
}

function keyOf(path: string, options: JsonOptions): string {
  return JSON.stringify([path, Object.values(options)]);
}

/** A run of files is known by its first file and its length, and is the same only while each of its files is. */
function identify(file: ObjectInfo, { parts }: Input, options: JsonOptions): { key: string; version: string } {
  if (!parts) return { key: keyOf(file.location, options), version: file.version };
  const version = parts.map((part) => `${part.file?.location}\0${part.file?.version}`).join('\0');
  return { key: keyOf(`${file.location}\0${parts.length}`, options), version };
}

export function cachedReport(input: Input, options: JsonOptions): PassReport | undefined {
  const { file, spool } = input;
  if (!file) return spool && spools.get(spool)?.get(keyOf('', options));
  const { key, version } = identify(file, input, options);
  const entry = forget(key);
  if (entry?.version !== version) return undefined;
  remember(key, entry);
  return entry.report;
}

/** The report is that of an inferring pass over all of the input. */
export function cacheReport(input: Input, options: JsonOptions, report: PassReport): void {
  const { file, spool } = input;
  if (spool) spools.set(spool, new Map(spools.get(spool)).set(keyOf('', options), report));
  // A file without a size may have other content each time.
  if (!file?.size) return;
  const { key, version } = identify(file, input, options);
  remember(key, { version, report, bytes: reportBytes(report) + version.length });
}
