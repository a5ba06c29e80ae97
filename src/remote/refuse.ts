import { optionValue } from '../formats/options.js';
import { findFormat } from '../formats/registry.js';
import type { OptionList } from '../parser/statement.js';
import { pathsOf, type SourceSpec } from '../sources/open.js';
import { archiveKind, splitAtArchive } from '../storage/archives/names.js';
import { withoutPlaceOptions } from '../storage/stores.js';
import { fail, type ErrorDetails, type JsqlError } from '../types/errors.js';

/** For what jsql can do on this machine only. */
export function refuse(what: string, details?: ErrorDetails): never {
  return fail('UNSUPPORTED_ON_CLUSTER', `${what} cannot be sent to a Spark cluster.`, details);
}

export function checkReaderOptions(options: OptionList, format = ''): void {
  if (format === 'tsv' || optionValue(options, 'detect')?.toLowerCase() === 'true')
    refuse('Detecting the layout of CSV, as a plain path and `read_csv` do,', {
      hint: "Use Spark's reader: CREATE TEMP VIEW t USING csv OPTIONS (path '…', header true, inferSchema true).",
    });
  const [name] = options.find(([key]) => /^(inferRecords|maxStructKeys|keyOrder|repair|prefix)$/i.test(key)) ?? [];
  const hint = /^(infer|max)/i.test(name ?? '') ? 'Give a schema, or use samplingRatio.' : undefined;
  if (name) refuse(`The option \`${name}\`, which only jsql has,`, { hint });
}

/** A cluster reads S3 with its own settings. It has no reader of archives, and none of jsql's for HTTP. */
export function checkPlaces(spec: SourceSpec): void {
  // A format that only the cluster has, such as `binaryFile`, decides for itself.
  if (!findFormat(spec.format)) return;
  for (const path of pathsOf(spec)) {
    if (/^https?:\/\//i.test(path)) refuse('An HTTP address');
    if (archiveKind(path) || splitAtArchive(path)) refuse('A zip or tar archive');
  }
  const others = withoutPlaceOptions(spec.options);
  const [name] = spec.options.find((option) => !others.includes(option) && !/^fs\./i.test(option[0])) ?? [];
  if (name)
    refuse(`The option \`${name}\`, which only jsql has,`, {
      hint: 'For S3, Spark takes options such as `fs.s3a.endpoint`.',
    });
}

/** `error` is from the analysis over the server's schemas, which have none of jsql's hidden columns. */
export function checkHiddenColumns(error: JsqlError): void {
  const name = /^There is no column (?:\S+\.)?(_raw|_line)\.$/i.exec(error.reason)?.[1];
  if (name)
    refuse(`The hidden column \`${name}\`, which only jsql has,`, {
      hint: 'For the lines of a file, read text.`path`.',
    });
}
