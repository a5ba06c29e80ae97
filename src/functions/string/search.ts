/** Finding and replacing plain text. */
import { BINARY, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { anyNullable, checkSize, rememberLast } from '../checks.js';
import { castTo } from '../coercion.js';
import { scalar, type FunctionDefinition, type ScalarFunction } from '../definition.js';
import {
  allBinary,
  boundedSearch,
  defaulting,
  intLiteral,
  STRING_OR_BINARY,
  stringLiteral,
  withDefaults,
} from './arguments.js';
import { unitsText } from '../../types/base64.js';
import { positionOf, unitOffset } from './code-points.js';
import { instrKernel, replaceKernel } from './search-kernels.js';
import { MAX_KERNEL_PATTERN, testEach, wildcardTest } from './wildcards.js';

/** `pieces` spells the test as a pattern with anything between its pieces. */
function partTest(
  described: Pick<ScalarFunction, 'names' | 'summary' | 'example'>,
  test: (text: string, part: string) => boolean,
  pieces: (part: string) => string[],
): FunctionDefinition {
  return scalar({
    ...described,
    signature: 'value, part',
    params: [STRING_OR_BINARY, STRING_OR_BINARY],
    returns: ({ args, settings }) => ({
      type: BOOLEAN,
      args: args.map((arg) => castTo(arg, allBinary(args) ? BINARY : STRING, settings)),
    }),
    row: ({ args }, context) =>
      boundedSearch(
        context,
        allBinary(args) ? (bytes: Uint8Array, part: Uint8Array) => test(unitsText(bytes), unitsText(part)) : test,
      ),
    batch: (_, context) => {
      const testFor = rememberLast((part: string) =>
        wildcardTest(
          pieces(part).map((piece) => [piece]),
          false,
          () => context.checkTime(),
        ),
      );
      return ([text, part]) => {
        if (text.form !== 'text' || part.form !== 'constant' || typeof part.value !== 'string') return undefined;
        return part.value.length > MAX_KERNEL_PATTERN ? undefined : testEach(text, testFor(part.value));
      };
    },
  });
}

function locate(part: string | null, text: string | null, from: number | null): number | null {
  if (from === null) return 0;
  if (part === null || text === null) return null;
  if (from < 1) return 0;
  return part === '' ? 1 : positionOf(text, text.indexOf(part, unitOffset(text, from - 1)));
}

export const searchFunctions: readonly FunctionDefinition[] = [
  partTest(
    {
      names: ['contains'],
      summary: 'Whether a string or binary value has the part anywhere.',
      example: { sql: "contains('data.json.gz', '.json')", result: 'true' },
    },
    (text, part) => text.includes(part),
    (part) => ['', part, ''],
  ),
  partTest(
    {
      names: ['startswith'],
      summary: 'Whether a string or binary value starts with the part.',
      example: { sql: "startswith('data.json', 'data')", result: 'true' },
    },
    (text, part) => text.startsWith(part),
    (part) => [part, ''],
  ),
  partTest(
    {
      names: ['endswith'],
      summary: 'Whether a string or binary value ends with the part.',
      example: { sql: "endswith('data.json', '.csv')", result: 'false' },
    },
    (text, part) => text.endsWith(part),
    (part) => ['', part],
  ),
  scalar({
    names: ['instr'],
    signature: 'str, part',
    summary: 'Where the part first occurs, counted from 1; 0 if it does not.',
    example: { sql: "instr('key=value', '=')", result: '4' },
    params: [STRING, STRING],
    returns: INT,
    row: (_, context) => boundedSearch(context, (text: string, part: string) => positionOf(text, text.indexOf(part))),
    batch: () => instrKernel,
  }),
  scalar({
    names: ['locate', 'position'],
    signature: 'part, str[, pos]',
    summary:
      'Where the part first occurs from pos on, counted from 1; 0 if it does not. Also written `position(part IN str)`.',
    example: { sql: "locate('.', 'a.b.c', 3)", result: '4' },
    params: [STRING, STRING, INT],
    optional: 1,
    seesNulls: true,
    returns: ({ args }) => ({
      type: INT,
      args: withDefaults(args, 3, intLiteral(1)),
      nullable: anyNullable(args.slice(0, 2)),
    }),
    row: (_, context) => boundedSearch(context, locate),
  }),
  scalar({
    names: ['find_in_set'],
    signature: 'str, list',
    summary: 'The place of the string in a comma-separated list, counted from 1; 0 if it is not there.',
    example: { sql: "find_in_set('green', 'red,green,blue')", result: '2' },
    params: [STRING, STRING],
    returns: INT,
    row: () => (text: string, list: string) => list.split(',').indexOf(text) + 1,
  }),
  scalar({
    names: ['replace'],
    signature: 'str, search[, replacement]',
    summary: 'Replaces every occurrence of search; by default with nothing.',
    example: { sql: "replace('a.b.c', '.', '/')", result: 'a/b/c' },
    params: [STRING, STRING, STRING],
    optional: 1,
    returns: defaulting(STRING, 3, stringLiteral('')),
    row: (call, context) =>
      boundedSearch(context, (text: string, search: string, replacement: string) => {
        if (search === '' || !text.includes(search)) return text;
        const parts = text.split(search);
        checkSize(text.length + (parts.length - 1) * (replacement.length - search.length), call.name, context);
        return parts.join(replacement);
      }),
    batch: (_, context) => replaceKernel(context),
  }),
];
