import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { EvalContext, GeneratorFunction, ScalarFunction } from '../../src/functions/definition.js';
import { literal, type CallExpr, type ColumnRef } from '../../src/functions/expr.js';
import { pathLocator } from '../../src/functions/json/documents.js';
import { jsonFunctions } from '../../src/functions/json/index.js';
import { Found, locatePaths } from '../../src/json/extract.js';
import { functionOptions } from '../../src/json/options.js';
import { parseSchema } from '../../src/parser/index.js';
import { STRING, type DataType } from '../../src/types/data-type.js';
import { DEFAULT_SETTINGS } from '../../src/types/settings.js';
import type { Value } from '../../src/types/value.js';
import { asText } from '../../src/vectors/build.js';
import { toRows, toValues } from '../../src/vectors/read.js';
import { valuesVector, type TextVector } from '../../src/vectors/vector.js';
import { damagedJson, jsonText } from './arbitraries.js';

const column: ColumnRef = { kind: 'column', id: 1, name: 'doc', type: STRING, nullable: true };
const newContext = (): EvalContext => ({ settings: DEFAULT_SETTINGS }) as EvalContext;
const textOf = (values: readonly Value[]): TextVector => asText(valuesVector(values));
const documents = fc.sample(fc.option(fc.oneof(jsonText, jsonText, damagedJson)), { seed: 21, numRuns: 1500 });
const vector = textOf(documents);

function callOf(name: string, rest: readonly Value[], type: DataType = STRING): CallExpr {
  const args = [column, ...rest.map((value) => literal(value, STRING))];
  return { kind: 'call', name, args, type, nullable: true, options: { json: functionOptions([], DEFAULT_SETTINGS) } };
}

function expectKernelToAgree(name: string, rest: readonly Value[], type?: DataType): void {
  const definition = jsonFunctions.find(({ names }) => names[0] === name) as ScalarFunction;
  const call = callOf(name, rest, type);
  const row = definition.row(call, newContext()) as (...args: Value[]) => Value;
  const expected = documents.map((json) => (json === null ? null : row(json, ...rest)));
  const result = definition.batch?.(call, newContext())?.([vector], vector.length);
  expect(result && toValues(result)).toEqual(expected);
  expect(expected.filter((value) => value !== null).length).toBeGreaterThan(3);
}

describe('paths found on the bytes of a column', () => {
  it.each(['$', '$.a', '$.b.a', '$[0]', '$[1].a', "$['b'][0]", '$.__proto__'])(
    'agree with the reader on %s',
    (path) => {
      expectKernelToAgree('get_json_object', [path]);
      expectKernelToAgree('json_path', [path]);
    },
  );

  it.each(['a', 'é', '', 1])('agree with the reader on the arrow to %j', (key) => {
    expectKernelToAgree('json_arrow', [key, false]);
    expectKernelToAgree('json_arrow', [key, true]);
  });

  it.each([
    'a STRING, b DOUBLE, c VARIANT',
    'a STRUCT<a: BIGINT, b: STRING>, b ARRAY<STRING>, c BOOLEAN',
    'a STRUCT<a: STRUCT<b: STRING>, b: STRUCT<>>, b STRUCT<a: DOUBLE>',
  ])('agree with the reader on the schema %s', (schema) => {
    expectKernelToAgree('from_json', [], parseSchema(schema));
    expectKernelToAgree('from_json_inferred', [], parseSchema(schema));
  });

  it('agree with the reader on json_tuple', () => {
    const definition = jsonFunctions.find(({ names }) => names[0] === 'json_tuple') as GeneratorFunction;
    const keys = ['a', 'é', 'b', 'a'];
    const call = callOf('json_tuple', keys);
    const rows = definition.rows(call, newContext()) as (...args: Value[]) => Value[][];
    const columns = definition.batch?.(call, newContext())?.([vector])?.columns ?? [];
    expect(toRows({ length: vector.length, columns })).toEqual(documents.flatMap((json) => rows(json, ...keys)));
  });

  it('leave exactly the invalid documents to the reader, when no key is looked for', () => {
    const isInvalid = (json: string | null): boolean => {
      try {
        JSON.parse(json ?? 'null');
        return false;
      } catch {
        return true;
      }
    };
    const [{ kinds }] = locatePaths(vector, [[]]);
    expect(Array.from(kinds, (kind) => kind === Found.UNKNOWN)).toEqual(documents.map(isInvalid));
  });

  it('come from one pass for all the calls of a query', () => {
    const context = newContext();
    const first = pathLocator(column, [['a']], context);
    const second = pathLocator(column, [['b'], ['a']], context);
    expect(second(vector).located[1]).toBe(first(vector).located[0]);
  });
});
