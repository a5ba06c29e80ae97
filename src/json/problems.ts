/** The warnings and errors about an input. They depend on its summary alone, whichever pass that came from. */
import { quoteName, type DataType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { Warning } from '../types/warning.js';
import type { JsonOptions } from './options.js';
import { printable } from './printable.js';
import { PREFIX_COLUMN, takesOthers, type Finding, type Layout, type Summary, type Tally } from './report.js';
import type { Shape } from './shape.js';

export interface Subject {
  readonly label: string;
  readonly options: JsonOptions;
  readonly layout: Layout;
  readonly hasCorruptColumn: boolean;
  /** `file:line:column` */
  locate(finding: Finding): Promise<string>;
}

const MALFORMED = 'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION';

function combine(tallies: readonly Tally<Finding>[]): Tally<Finding> {
  const firsts = tallies.flatMap(({ first }) => first ?? []);
  firsts.sort((a, b) => a.report - b.report || a.fault.offset - b.fault.offset);
  return { count: tallies.reduce((sum, { count }) => sum + count, 0), first: firsts[0] };
}

function badRecords({ malformed, flaws, others }: Summary, { layout }: Subject): Tally<Finding> {
  return combine(takesOthers(layout) ? [malformed, flaws] : [malformed, flaws, others]);
}

async function describe(finding: Finding, subject: Subject): Promise<string> {
  return `${await subject.locate(finding)}: ${finding.fault.cause}`;
}

/** Throws if what was found must stop the query. `complete` says that the summary covers all of the input. */
export async function raiseErrors(summary: Summary, subject: Subject, complete: boolean): Promise<void> {
  if (summary.tooLarge) fail('RESOURCE_LIMIT_EXCEEDED', await describe(summary.tooLarge, subject));
  const bad = badRecords(summary, subject);
  const good = goodRecords(summary, subject.layout);
  const { first } = combine([bad, summary.mismatches]);
  if (first && subject.options.mode === 'FAILFAST') {
    fail(MALFORMED, `Bad record at ${await describe(first, subject)}`, {
      hint: 'To read past bad records, set the option `mode` to PERMISSIVE or DROPMALFORMED.',
    });
  }
  if (bad.first && complete && good === 0) {
    fail(MALFORMED, `${subject.label} holds no good JSON record. At ${await describe(bad.first, subject)}`, {
      hint: /^stdin$|\.(txt|dat)$/i.test(subject.label) ? 'For CSV, use --input-format csv or read_csv.' : undefined,
    });
  }
}

async function found(
  count: number,
  first: Finding,
  nouns: readonly [string, string],
  subject: Subject,
): Promise<string> {
  const [noun, which] = count === 1 ? [nouns[0], 'at'] : [nouns[1], 'the first at'];
  return `Found ${count} ${noun}, ${which} ${await describe(first, subject)}`;
}

export async function badRecordWarning(summary: Summary, subject: Subject): Promise<Warning | undefined> {
  const { count, first } = badRecords(summary, subject);
  if (!first) return undefined;
  const { cutOff, flaws } = summary;
  const { mode, columnNameOfCorruptRecord } = subject.options;
  const parts = [await found(count, first, ['bad record', 'bad records'], subject)];
  if (cutOff && cutOff.fault.cause !== first.fault.cause) parts.push(`Also at ${await describe(cutOff, subject)}`);
  if (count === flaws.count) parts.push('The complete records were read.');
  else if (mode === 'DROPMALFORMED') parts.push('Bad records are left out.');
  else if (!subject.hasCorruptColumn) parts.push('A bad record is a row of NULLs.');
  else parts.push(`The text of a bad record is in the column ${quoteName(columnNameOfCorruptRecord)}.`);
  return { condition: 'MALFORMED_RECORD_IN_PARSING', message: parts.join(' ') };
}

export async function repairWarning({ repairs }: Summary, subject: Subject): Promise<Warning | undefined> {
  const { count, first } = repairs;
  if (!first || subject.options.repair !== 'warn') return undefined;
  const what = count === 1 ? 'place that is not JSON, at' : 'places that are not JSON, the first at';
  // The remedy that follows the cause is not needed.
  const cause = first.fault.cause.replace(/\. .*/s, '.');
  const hint = 'Set the option `repair` to true to hide this warning, or to false to read strictly.';
  return {
    condition: 'JSON_REPAIRED',
    message: `Repaired ${count} ${what} ${await subject.locate(first)}: ${cause} ${hint}`,
  };
}

export function prefixWarning(label: string): Warning {
  const found = `The lines of ${label} have text before their JSON. It is in the column ${quoteName(PREFIX_COLUMN)}.`;
  return { condition: 'JSON_REPAIRED', message: `${found} Set the option \`prefix\` to true to hide this warning.` };
}

export function goodRecords({ objects, others }: Summary, layout: Layout): number {
  return objects + (takesOthers(layout) ? others.count : 0);
}

export async function mismatchWarning({ mismatches }: Summary, subject: Subject): Promise<Warning | undefined> {
  if (!mismatches.first) return undefined;
  const nouns = ['value that does not fit the schema', 'values that do not fit the schema'] as const;
  const effect =
    subject.options.mode === 'DROPMALFORMED' ? 'Records with such a value are left out.' : 'Such a value is NULL.';
  const message = `${await found(mismatches.count, mismatches.first, nouns, subject)} ${effect}`;
  return { condition: 'CANNOT_PARSE_JSON_FIELD', message };
}

/** For a schema that was inferred from the first records only. */
export function lateKeyWarning({ shape }: Summary, type: DataType, label: string): Warning | undefined {
  const path = unknownKey(shape, type)?.map(quoteName).join('.');
  if (path === undefined) return undefined;
  const message = `${label} has keys that its first records lack, such as ${printable(path)}.`;
  return { condition: 'CANNOT_PARSE_JSON_FIELD', message: `${message} To read them, raise or drop \`inferRecords\`.` };
}

function unknownKey(shape: Shape, type: DataType): string[] | undefined {
  if (type.kind === 'array') return shape.element && unknownKey(shape.element, type.element);
  if (type.kind !== 'struct') return undefined;
  if (shape.overflow) return ['*'];
  const known = new Map(type.fields.map((each) => [each.name, each.type]));
  for (const [key, child] of shape.fields ?? []) {
    const childType = known.get(key);
    const path = childType ? unknownKey(child, childType) : child.kinds === 0 ? undefined : [];
    if (path) return [key, ...path];
  }
  return undefined;
}
