import type { Value } from '../../types/value.js';
import { typeMismatch } from '../checks.js';
import { aggregate, type AggregateFunction, type Call, type FunctionDefinition, type Reducer } from '../definition.js';

/** `IGNORE NULLS` or `RESPECT NULLS`, or else the flag that may stand for them at this place. */
export function ignoresNulls(call: Call, index: number): boolean {
  const flag = index < call.args.length ? call.constant(call.args[index]) : false;
  if (typeof flag === 'boolean') return call.ignoreNulls ?? flag;
  return typeMismatch('UNEXPECTED_INPUT_TYPE', `Argument ${index + 1} of \`${call.name}\` must be TRUE or FALSE.`);
}

/** The value is `undefined` until one is picked. */
function picker(end: 'first' | 'last', ignoreNulls: boolean): Reducer<Value | undefined> {
  const pick = (held: Value | undefined, value: Value | undefined): Value | undefined => {
    if (value === undefined || (value === null && ignoreNulls)) return held;
    return end === 'last' || held === undefined ? value : held;
  };
  return {
    start: () => undefined,
    add: pick,
    merge: pick,
    finish: (held) => held ?? null,
    save: (held) => (held === undefined ? null : [held]),
    load: (saved) => (saved as readonly Value[] | null)?.[0],
    isSettled: end === 'first' ? (held) => held !== undefined : undefined,
  };
}

function picking(end: 'first' | 'last'): Omit<AggregateFunction, 'kind' | 'names' | 'summary' | 'example'> {
  return {
    signature: 'expr[, ignoreNulls]',
    params: ['any', 'any'],
    optional: 1,
    seesNulls: true,
    nullTreatment: true,
    returns: (call) => ({
      type: call.args[0].type,
      args: [call.args[0]],
      options: { ignoreNulls: ignoresNulls(call, 1), hasClause: call.ignoreNulls !== undefined },
    }),
    // With IGNORE NULLS or RESPECT NULLS, Spark forgets which alias was written.
    display: ([value], { name, options }) => `${options?.hasClause && name !== 'any_value' ? end : name}(${value})`,
    reducer: ({ options }) => picker(end, options?.ignoreNulls === true),
  };
}

const READINGS = 'VALUES (NULL), (4), (9) t(n)';

export const firstLastFunctions: readonly FunctionDefinition[] = [
  aggregate({
    names: ['first', 'first_value'],
    summary: 'The value in the first row. With `IGNORE NULLS` or a true flag, the first that is not NULL.',
    example: { sql: 'first(n) IGNORE NULLS', from: READINGS, result: '4' },
    ...picking('first'),
  }),
  aggregate({
    names: ['last', 'last_value'],
    summary: 'The value in the last row. With `IGNORE NULLS` or a true flag, the last that is not NULL.',
    example: { sql: 'last(n)', from: READINGS, result: '9' },
    ...picking('last'),
  }),
  aggregate({
    names: ['any_value'],
    summary: 'The value in some row. With `IGNORE NULLS` or a true flag, one that is not NULL.',
    example: { sql: 'any_value(n, true)', from: READINGS, result: '4' },
    ...picking('first'),
  }),
];
