/** Functions that give the value of another row. */
import { briefType } from '../../types/brief.js';
import { INT, VOID, asNullable, asTyped } from '../../types/data-type.js';
import { MAX_INT, checkRange } from '../aggregate/arguments.js';
import { ignoresNulls } from '../aggregate/first-last.js';
import { presentArgument, unexpectedInput } from '../checks.js';
import { coerce } from '../coercion.js';
import { windowFunction, type FunctionDefinition, type WindowFunction, type WindowPartition } from '../definition.js';
import { literal, type CallExpr } from '../expr.js';

/** The rows that a function may pick: all of them, or with `IGNORE NULLS` those that have a value. */
interface Candidates {
  /** How many of them come before this row. */
  before(row: number): number;
  /** The row of the candidate with this number, if there is one. */
  row(index: number): number | undefined;
}

function candidates(partition: WindowPartition, ignoreNulls: boolean): Candidates {
  const { size } = partition;
  if (!ignoreNulls) return { before: (row) => row, row: (index) => (index >= 0 && index < size ? index : undefined) };
  const has = (row: number): number => Number(partition.argument(0, row) !== null);
  // Each is a row and the candidates before it. Rows are asked for in order, so they move little.
  const [counted, found] = [
    { row: 0, count: 0 },
    { row: 0, count: 0 },
  ];
  return {
    before(row) {
      while (counted.row < row) counted.count += has(counted.row++);
      while (counted.row > row) counted.count -= has(--counted.row);
      return counted.count;
    },
    row(index) {
      while (found.count <= index && found.row < size) found.count += has(found.row++);
      if (index < 0 || found.count <= index) return undefined;
      while (found.count > index + 1 || !has(found.row - 1)) found.count -= has(--found.row);
      return found.row - 1;
    },
  };
}

/** `offset` counts rows forward. */
function optionsOf({ options }: CallExpr): { offset: number; ignoreNulls: boolean } {
  return { offset: options?.offset as number, ignoreNulls: options?.ignoreNulls === true };
}

function shifting(direction: 1 | -1): Omit<WindowFunction, 'kind' | 'names' | 'summary' | 'example'> {
  return {
    signature: 'expr[, offset[, default]]',
    params: ['any', INT, 'any'],
    optional: 2,
    nullTreatment: true,
    frame: 'offset',
    ignoresPeers: true,
    returns(call) {
      const [value, distance = literal(1, INT), given = literal(null, VOID)] = call.args;
      const offset = direction * (call.args.length > 1 ? (presentArgument(call, 1) as number) : 1) + 0;
      const type = given.type.kind === 'void' ? value.type : asTyped(asNullable(value.type));
      const fallback =
        given.type.kind === 'void'
          ? given
          : (coerce(given, type, call.settings) ?? unexpectedInput(call, 2, briefType(type)));
      return {
        type,
        args: [value, distance, fallback],
        nullable: value.nullable || fallback.nullable,
        options: { offset, ignoreNulls: call.ignoreNulls === true },
      };
    },
    compute(call) {
      const { offset, ignoreNulls } = optionsOf(call);
      return (partition, emit) => {
        const found = candidates(partition, ignoreNulls && offset !== 0);
        for (let row = 0; row < partition.size; row++) {
          const other = found.row(offset > 0 ? found.before(row + 1) + offset - 1 : found.before(row) + offset);
          emit(other === undefined ? partition.argument(2, row) : partition.argument(0, other));
        }
      };
    },
  };
}

const DAYS = 'VALUES (1, 30), (2, NULL), (3, 50) t(day, n)';

export const offsetFunctions: readonly FunctionDefinition[] = [
  windowFunction({
    names: ['lag'],
    summary:
      'The value `offset` rows earlier (by default 1), or the default if there is no such row. `IGNORE NULLS` counts only rows with a value.',
    example: { sql: 'lag(n) IGNORE NULLS OVER (ORDER BY day)', from: DAYS, result: 'NULL\n30\n30' },
    ...shifting(-1),
  }),
  windowFunction({
    names: ['lead'],
    summary:
      'The value `offset` rows later (by default 1), or the default if there is no such row. `IGNORE NULLS` counts only rows with a value.',
    example: { sql: 'lead(n, 1, 0) OVER (ORDER BY day)', from: DAYS, result: 'NULL\n50\n0' },
    ...shifting(1),
  }),
  windowFunction({
    names: ['nth_value'],
    signature: 'expr, n[, ignoreNulls]',
    summary: 'The value in row n of the frame, counted from 1. `IGNORE NULLS` counts only rows with a value.',
    example: { sql: 'nth_value(n, 2) IGNORE NULLS OVER (ORDER BY day)', from: DAYS, result: 'NULL\nNULL\n50' },
    params: ['any', INT, 'any'],
    optional: 1,
    nullTreatment: true,
    frame: 'given',
    display: ([value, n], call) => `nth_value(${value}, ${n})${optionsOf(call).ignoreNulls ? ' ignore nulls' : ''}`,
    returns(call) {
      const offset = checkRange(call, 'row number', presentArgument(call, 1) as number, 1, MAX_INT) - 1;
      return { type: call.args[0].type, options: { offset, ignoreNulls: ignoresNulls(call, 2) } };
    },
    compute(call) {
      const { offset, ignoreNulls } = optionsOf(call);
      return (partition, emit) => {
        const found = candidates(partition, ignoreNulls);
        for (let row = 0; row < partition.size; row++) {
          const other = found.row(found.before(partition.frameStart(row)) + offset);
          emit(other !== undefined && other < partition.frameEnd(row) ? partition.argument(0, other) : null);
        }
      };
    },
  }),
];
