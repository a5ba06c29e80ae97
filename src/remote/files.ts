/** Reads files and databases with the cluster's own reader. */
import type { ReadContext } from '../planner/table.js';
import { structSchema, type SourceSpec } from '../sources/open.js';
import { optionValue } from '../formats/options.js';
import { quoteName, typeSql } from '../types/data-type.js';
import { fail, JsqlError } from '../types/errors.js';
import { toValues } from '../vectors/read.js';
import type { Client } from './client.js';
import { pairs, type WireRelation } from './protocol.js';

/** The lines to look at where Spark has not already read every one to infer the schema. */
const FIRST_LINES = 1000;
/** A line that only opens an array, or only closes brackets. JSON Lines has none. */
const INDENTED_LINE = String.raw`'^\\s*(\\[|[\\]}][\\]}\\s]*,?)\\s*$'`;
const LISTING_OPTIONS =
  /^(path|basePath|recursiveFileLookup|pathGlobFilter|modified(After|Before)|lineSep|ignore\w+Files|.*\..*)$/i;

function reading({ format, paths = [], options, schema }: SourceSpec): WireRelation {
  const text = optionValue(options, 'schema');
  const given = schema ?? (text === undefined ? undefined : structSchema(text));
  const rest = options.filter(([key]) => key.toLowerCase() !== 'schema');
  return {
    read: {
      files: {
        format,
        paths,
        options: pairs(rest),
        schema: given?.fields.map(({ name, type }) => `${quoteName(name)} ${typeSql(type)}`).join(', '),
      },
    },
  };
}

/** Makes the view `name` over the source. */
export async function viewOfFiles(client: Client, name: string, spec: SourceSpec, context: ReadContext): Promise<void> {
  const { signal } = context;
  const { options } = spec;
  const isByLine = /(^|\.)json$/i.test(spec.format) && optionValue(options, 'multiline') === undefined;
  try {
    await client.command({ view: { input: reading(spec), name, replace: true } }, signal);
  } catch (error) {
    if (isByLine && error instanceof JsqlError && /MALFORMED|FAILFAST/i.test(error.message))
      await checkNotIndented(client, name, spec, false, context);
    throw error;
  }
  if (!isByLine) return;
  // With a schema or another mode, no column tells of lines that Spark could not read.
  if (spec.schema || ['schema', 'mode', 'singlevariantcolumn'].some((key) => optionValue(options, key) !== undefined))
    return checkNotIndented(client, name, spec, false, context);
  const corrupt = optionValue(options, 'columnnameofcorruptrecord') ?? context.settings.corruptRecordColumn;
  const { fields } = await client.schema({ sql: { text: `TABLE ${quoteName(name)}` } }, signal);
  if (!fields.some((each) => each.name === corrupt)) return;
  await checkNotIndented(client, name, spec, true, context);
  if (fields.length === 1) notByLine(`Spark finds no JSON object on any line of ${sourceName(spec)}.`);
  context.warn({
    condition: 'MALFORMED_RECORD_IN_PARSING',
    message: `${sourceName(spec)} has malformed records. Their text is in the column ${corrupt}.`,
  });
}

function sourceName({ paths = [], options }: SourceSpec): string {
  return paths.join(', ') || (optionValue(options, 'path') ?? '');
}

function notByLine(reason: string): never {
  return fail('MALFORMED_RECORD_IN_PARSING', reason, {
    hint: "On a cluster, JSON that spans lines needs the option multiLine: --option multiLine=true, read_json('…', multiLine => true) or option('multiLine', true). Spark then reads only the first object or array of each file. multiLine=false reads it by line all the same.",
  });
}

async function checkNotIndented(
  client: Client,
  name: string,
  spec: SourceSpec,
  inFull: boolean,
  { signal }: ReadContext,
): Promise<void> {
  const options = spec.options.filter(([key]) => LISTING_OPTIONS.test(key));
  const view = `${name}_lines`;
  await client.command(
    { view: { input: reading({ format: 'text', paths: spec.paths, options }), name: view, replace: true } },
    signal,
  );
  const lines = `SELECT value, input_file_name() AS file FROM ${quoteName(view)}${inFull ? '' : ` LIMIT ${FIRST_LINES}`}`;
  const { batches } = await client.query(
    { sql: { text: `SELECT file FROM (${lines}) WHERE value RLIKE ${INDENTED_LINE} LIMIT 1` } },
    signal,
  );
  for await (const { columns } of batches)
    notByLine(`${toValues(columns[0])[0]} holds JSON that spans lines, and Spark reads a record from each line.`);
}
