/** CSV as a file format: by Spark's rules, or with the layout and the types detected. */
import type { Input } from '../../storage/input.js';
import { briefType } from '../../types/brief.js';
import { asNullable, field, isNested, LONG, quoteName, STRING, structType, type Field } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { FormatFollower, FormatReader, InferContext, InferredFiles } from '../format.js';
import { openFiles, type CsvFiles } from './files.js';
import { inferAll, inferHead, recall, remember, type Subject } from './infer.js';
import { readRange } from './morsels.js';
import { MAX_COLUMNS, readOptions, type ReadOptions } from './options.js';
import type { Findings } from './pass.js';
import { badRowWarning, detectionWarnings, totalWarning } from './problems.js';
import { CsvScan, LINE_COLUMN, RAW_COLUMN, type Knowledge } from './scan.js';
import { typingOf, type CsvTask, type Outcome } from './task.js';

type Inferred = InferredFiles<CsvTask, number, Outcome>;

export function csvReader(format: 'csv' | 'tsv'): FormatReader<CsvTask, number, Outcome> {
  return {
    configure(setup) {
      const options = readOptions(format, setup);
      const corrupt = options.csv.shared.columnNameOfCorruptRecord;
      const declared = setup.schema && declaredFields(setup.schema.fields, corrupt);
      const infers = options.inferSchema && !declared;
      return {
        text: { encoding: options.encoding },
        streams: !infers,
        hiddenColumns: [field(RAW_COLUMN, STRING, false), field(LINE_COLUMN, LONG, false), field(corrupt, STRING)],
        infer: (inputs, context) =>
          infers ? fromRows(inputs, options, context) : fromHeaders(inputs, options, declared, context),
        follow: () => follower(options, declared, infers),
      };
    },
    read: readRange,
  };
}

async function follower(
  options: ReadOptions,
  declared: readonly Field[] | undefined,
  infers: boolean,
): Promise<FormatFollower> {
  const pieces = new (await import('./follow.js')).CsvPieces(options);
  return {
    wholeBytes: (bytes, origin) => pieces.wholeBytes(bytes, origin),
    async infer(piece, context, origin) {
      const open = (names?: readonly string[]): Promise<CsvFiles> => pieces.open(piece, origin, names, context);
      if (!infers) return fromHeaders([piece], options, declared, context, open);
      const subject = { ...(await open()), inputs: [piece], options };
      return exact(subject, await pieces.infer(subject, context), context);
    },
  };
}

function declaredFields(fields: readonly Field[], corrupt: string): Field[] {
  if (fields.length > MAX_COLUMNS) fail('RESOURCE_LIMIT_EXCEEDED', `CSV has at most ${MAX_COLUMNS} columns.`);
  return fields.map(({ name, type }) => {
    if (isNested(type) || type.kind === 'void')
      fail(
        'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
        `CSV cannot hold the ${briefType(type)} column ${quoteName(name)}.`,
        {
          hint: 'Read it as a STRING, and use from_json.',
        },
      );
    if (name === corrupt && type.kind !== 'string')
      fail('INVALID_CORRUPT_RECORD_TYPE', `The column ${quoteName(name)} takes bad rows, so it must be a STRING.`);
    return field(name, asNullable(type));
  });
}

function described(known: Knowledge, fields: readonly Field[]): Inferred {
  return {
    schema: structType(fields),
    guess: known.guess,
    scan: (request, inputs, context) => new CsvScan(known, request, inputs, context),
  };
}

/** The columns are those that the user has declared, or else all text. */
async function fromHeaders(
  inputs: readonly Input[],
  options: ReadOptions,
  declared: readonly Field[] | undefined,
  context: InferContext,
  open = (names?: readonly string[]) => openFiles(inputs, options, names, context),
): Promise<Inferred> {
  // Partition folders give some of the declared columns.
  const inFolders = new Set(inputs[0]?.partition.map((folder) => folder.split('=')[0].toLowerCase()));
  const inCells = declared?.filter(
    ({ name }) => name !== options.csv.shared.columnNameOfCorruptRecord && !inFolders.has(name.toLowerCase()),
  );
  const names = inCells?.map(({ name }) => name);
  const files = await open(names);
  const fields = inCells ?? files.names.map((name) => field(name, STRING));
  const types = fields.map(({ type }) => ({ type }));
  for (const warning of detectionWarnings(inputs, files, types)) context.warn(warning);
  return described({ ...files, inputs, options, types, isChecked: false }, declared ?? fields);
}

async function fromRows(inputs: readonly Input[], options: ReadOptions, context: InferContext): Promise<Inferred> {
  const known = recall(inputs, options);
  if (known) return exact({ ...known.files, inputs, options }, known.findings, context);
  const subject = { ...(await openFiles(inputs, options, undefined, context)), inputs, options };
  const head = await inferHead(subject, context);
  if (!head.isExact && context.mayGuess) {
    const guessed = knowledgeOf(subject, head);
    // Later rows may settle a doubt the other way, which would change values and no type.
    if (!guessed.types.some(({ doubt }) => doubt))
      return described({ ...guessed, guess: { isWrong: false, evidence: head.evidence } }, fieldsOf(guessed, head));
  }
  const findings = head.isExact ? head : await inferAll(subject, head, context);
  remember(subject, findings);
  return exact(subject, findings, context);
}

function exact(subject: Subject, findings: Findings, context: InferContext): Inferred {
  const { inputs, options } = subject;
  const known = knowledgeOf(subject, findings);
  for (const warning of detectionWarnings(inputs, subject, known.types)) context.warn(warning);
  if (findings.total) context.warn(totalWarning(findings.total.label, findings.total.cell));
  if (known.isChecked && findings.bad && options.csv.shared.mode !== 'FAILFAST')
    context.warn(badRowWarning(findings.bad, options));
  return described(known, fieldsOf(known, findings));
}

function knowledgeOf(subject: Subject, { evidence }: Findings): Knowledge {
  const { options, delimiter } = subject;
  return { ...subject, types: typingOf(options, delimiter).resolve(evidence), isChecked: options.detect };
}

/** A detected file with a bad row gets a column for the text of such rows, as JSON does. */
function fieldsOf({ names, types, options }: Knowledge, { bad }: Findings): Field[] {
  const { mode, columnNameOfCorruptRecord: corrupt } = options.csv.shared;
  const fields = names.map((name, i) => field(name, types[i].type));
  const showsBadRows = options.detect && bad !== undefined && mode === 'PERMISSIVE' && !names.includes(corrupt);
  return showsBadRows ? [...fields, field(corrupt, STRING)] : fields;
}
