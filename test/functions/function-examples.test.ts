/** Runs the example of every function: as it is written, and with columns in place of its constant arguments. */
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { createSession } from '../../src/api/index.js';
import type { FunctionDefinition, FunctionText } from '../../src/functions/definition.js';
import type { CallExpr } from '../../src/functions/expr.js';
import { FAMILIES } from '../../src/functions/registry.js';
import { SPECIAL_FORMS } from '../../src/functions/special-forms.js';
import type { Expression } from '../../src/parser/ast.js';
import { parseExpression } from '../../src/parser/index.js';
import { printExpression } from '../../src/parser/print.js';
import { JsqlError } from '../../src/types/errors.js';
import { toNaturalForm } from '../../src/vectors/build.js';
import type { Vector } from '../../src/vectors/vector.js';

// Without the optimizer, nothing puts the constants back.
const session = createSession({ config: { 'spark.sql.session.timeZone': 'UTC', 'jsql.optimizer.enabled': 'false' } });
afterAll(() => session.close());
afterEach(() => vi.restoreAllMocks());

function run(sql: string): Promise<string> {
  return session.sql(sql).render('hive');
}

/** The condition of a refusal. A crash is thrown on. */
function conditionOf(error: unknown): string {
  if (error instanceof JsqlError && error.condition !== 'INTERNAL_ERROR') return error.condition;
  throw error;
}

function expectResult(text: string, { example }: FunctionText): void {
  if (example.result === undefined) expect(text).toMatch(/[^]\n$/);
  else expect(text).toBe(`${example.result}\n`);
}

function operandsOf(node: Expression): Expression[] {
  const isExpression = (value: unknown): value is Expression =>
    typeof value === 'object' && value !== null && 'at' in value && 'kind' in value;
  return Object.values(node).flat().filter(isExpression);
}

function findCall(node: Expression, names: readonly string[]): Expression | undefined {
  if (node.kind === 'call' && names.includes(node.name.join().toLowerCase())) return node;
  return operandsOf(node).reduce<Expression | undefined>((found, each) => found ?? findCall(each, names), undefined);
}

/** The example as a query in which `moved` are columns. Each of `nullRows` says which of them are NULL in a row. */
function withColumns(example: Expression, moved: readonly Expression[], nullRows: readonly boolean[][]): string {
  const replace = (node: unknown): unknown => {
    const index = moved.indexOf(node as Expression);
    if (index >= 0) return { kind: 'name', parts: [`col${index + 1}`] };
    if (Array.isArray(node)) return node.map(replace);
    if (node?.constructor !== Object) return node;
    return Object.fromEntries(Object.entries(node as object).map(([key, value]) => [key, replace(value)]));
  };
  const rows = nullRows.map(
    (nulls) => `SELECT ${moved.map((arg, i) => `${nulls[i] ? 'NULL' : printExpression(arg)} AS col${i + 1}`).join()}`,
  );
  return `SELECT ${printExpression(replace(example) as Expression)} FROM (${rows.join(' UNION ALL ')})`;
}

/** The arguments that can be columns: those that have a value, need not be constant and do not decide the type. */
async function movableArguments(example: Expression, { names }: FunctionDefinition): Promise<Expression[]> {
  // An operator is not written as a call.
  const call = findCall(example, names) ?? example;
  if (call.kind === 'cast') return [];
  const args = operandsOf(call)
    .map((operand) => (operand.kind === 'alias' ? operand.operand : operand))
    .filter((arg) => arg.kind !== 'lambda');
  const typesOf = async (sql: string): Promise<string> =>
    (await session.sql(sql).dtypes()).map(([, type]) => type).join();
  const types = await typesOf(`SELECT ${printExpression(example)}`);
  const canMove = async (moved: readonly Expression[]): Promise<boolean> => {
    try {
      await run(`SELECT ${moved.map((arg) => printExpression(arg)).join()}`);
      return (await typesOf(withColumns(example, moved, [[]]))) === types;
    } catch (error) {
      conditionOf(error);
      return false;
    }
  };
  if (args.length === 0 || (await canMove(args))) return args;
  const moved: Expression[] = [];
  for (const arg of args) if (await canMove([...moved, arg])) moved.push(arg);
  return moved;
}

/** Gives the function's kernel its arguments as a scan of JSON would, or takes the kernel away. */
function useKernel(definition: FunctionDefinition, wanted: boolean): void {
  if (!('batch' in definition)) return;
  vi.restoreAllMocks();
  type Batched = { batch(call: CallExpr, context: unknown): ((args: Vector[], length: number) => unknown) | undefined };
  const { batch } = definition as Batched;
  vi.spyOn(definition as Batched, 'batch').mockImplementation((call, context) => {
    const kernel = wanted ? batch(call, context) : undefined;
    const natural = (vector: Vector, i: number): Vector =>
      call.args[i].kind === 'literal' ? vector : toNaturalForm(vector, call.args[i].type);
    return kernel && ((args, length) => kernel(args.map(natural), length));
  });
}

test.each(SPECIAL_FORMS)('the special form $names.0 is listed, described and right', async (form) => {
  const [[name], { sql, from }] = [form.names, form.example];
  expectResult(await run(from === undefined ? `SELECT ${sql}` : `SELECT ${sql} FROM ${from}`), form);
  expect(await run('SHOW FUNCTIONS')).toContain(`\n${name}\n`);
  expect(await run(`DESCRIBE FUNCTION \`${name}\``)).toContain(form.summary);
});

describe.each(Object.entries(FAMILIES))('%s', (_, definitions) => {
  test.each(definitions.map((definition) => [definition.names[0], definition] as const))(
    '%s',
    async (_name, definition) => {
      const { sql, from } = definition.example;
      expectResult(await run(from === undefined ? `SELECT ${sql}` : `SELECT ${sql} FROM ${from}`), definition);
      if (from !== undefined) return;

      const example = parseExpression(sql);
      const moved = await movableArguments(example, definition);
      if (moved.length === 0) return;
      const plain = withColumns(example, moved, [[]]);
      useKernel(definition, false);
      expectResult(await run(plain), definition);
      // Each argument is NULL in one row, which no function may crash on.
      const withNulls = withColumns(example, moved, [[], ...moved.map((arg) => moved.map((each) => each === arg))]);
      const byRows = await run(withNulls).catch(conditionOf);
      if (!('batch' in definition)) return;

      // The comments keep the session from using the plans that it compiled without the kernel.
      useKernel(definition, true);
      expectResult(await run(`${plain} -- kernel`), definition);
      expect(await run(`${withNulls} -- kernel`).catch(conditionOf)).toBe(byRows);
      if (!definition.internal) expect(definition.batch).toHaveBeenCalled();
    },
  );
});
