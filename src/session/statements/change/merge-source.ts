/** The source of a MERGE. It is read once, since the statement scans it several times and must see the same rows. */
import type { SpillFile } from '../../../executor/context.js';
import type { Expression, Name, Query, Relation } from '../../../parser/ast.js';
import type { StatementOf } from '../../../parser/statement.js';
import { named } from '../../../planner/analyzer/names.js';
import type { ScanFilter, Table } from '../../../planner/table.js';
import { memoryBudget, memoryGuards } from '../../../runtime/budget.js';
import { requestedColumns } from '../../../sources/memory.js';
import {
  childTypes,
  isDatetime,
  isIntegral,
  isNested,
  sameType,
  type DataType,
  type Field,
} from '../../../types/data-type.js';
import { JsqlError } from '../../../types/errors.js';
import { batchSource } from '../../../vectors/batch-source.js';
import { batchBytes, keptBatch } from '../../../vectors/memory.js';
import { toRows } from '../../../vectors/read.js';
import type { Batch } from '../../../vectors/vector.js';
import { tableRelation, type Command } from '../command.js';
import { unqualified, type Side } from './assignments.js';
import { withCommonTables } from './queries.js';

export interface MergeSource extends Side {
  readonly relation: Relation;
  discard(): void;
}

/** The source shares the memory with a join and a sort. */
const HOLDERS = 3;

function qualifierOf({ source, with: common }: StatementOf<'merge'>, { names }: Command): Name {
  if (source.kind === 'step' && source.step.kind === 'as') return [source.step.alias.name];
  if (source.kind !== 'table') return ['_merge source'];
  return (common ? undefined : names.relation(source.name)?.qualifier) ?? source.name;
}

export async function readSource(merge: StatementOf<'merge'>, command: Command): Promise<MergeSource> {
  const { engine, names, options } = command;
  const { surroundings } = engine.context(options);
  const query = withCommonTables(merge, { kind: 'from', relation: merge.source });
  const { schema, batches } = await engine.runNow({ query, names }, options);
  const kept: Batch[] = [];
  let spilled: SpillFile | undefined;
  let [rows, bytes] = [0, 0];
  try {
    for await (const batch of batches) {
      const own = keptBatch(childTypes(schema), batch);
      rows += own.length;
      bytes += batchBytes(own);
      if (bytes <= memoryBudget(HOLDERS, surroundings)) kept.push(own);
      else (spilled ??= memoryGuards(surroundings).spill()).write(own);
    }
  } catch (error) {
    spilled?.discard();
    throw error;
  }
  const table: Table = {
    label: 'the source of MERGE',
    schema: async () => schema,
    statistics: () => ({ rows, canSample: true }),
    estimatedBytes: () => bytes,
    scan: (request, context) =>
      batchSource(async function* () {
        const choose = requestedColumns(schema, request);
        for (const part of [kept, spilled?.read() ?? []]) {
          for (const batch of part) {
            await context.checkpoint();
            yield choose(batch);
          }
        }
      }),
  };
  const qualifier = qualifierOf(merge, command);
  return { schema, qualifier, relation: tableRelation(table, qualifier), discard: () => spilled?.discard() };
}

/** Each equality that the condition requires, in both directions. */
function equalities(condition: Expression): [Expression, Expression][] {
  if (condition.kind !== 'binary') return [];
  const { operator, left, right } = condition;
  if (operator === 'and') return [left, right].flatMap(equalities);
  return operator === '='
    ? [
        [left, right],
        [right, left],
      ]
    : [];
}

/** Whether values of the two types compare as they are stored, with no cast in between. */
function comparesAsStored(column: DataType, key: DataType): boolean {
  if (isIntegral(column)) return isIntegral(key);
  return sameType(column, key) && (column.kind === 'string' || column.kind === 'decimal' || isDatetime(column));
}

/** `query` gives the least and the greatest key. */
async function rangeFilters(column: Field, query: Query, command: Command): Promise<ScanFilter[]> {
  try {
    const { schema, batches } = await command.engine.runNow({ query, names: command.names }, command.options);
    const rows = [];
    for await (const batch of batches) rows.push(...toRows(batch));
    const [[min, max]] = rows;
    if (!comparesAsStored(column.type, schema.fields[0].type)) return [];
    if (min === null) return [{ test: 'in', column: column.name, values: [] }];
    return [
      { test: '>=', column: column.name, value: min },
      { test: '<=', column: column.name, value: max },
    ];
  } catch (error) {
    // The key reads the target too, or it has a fault that the join reports if it matters there.
    if (error instanceof JsqlError && error.condition !== 'QUERY_CANCELED') return [];
    throw error;
  }
}

/** What holds for every row of the target that has a match: its keys lie within the range of the source's. */
export async function keyFilters(
  merge: StatementOf<'merge'>,
  target: Side,
  source: MergeSource,
  command: Command,
): Promise<ScanFilter[]> {
  const { settings } = command.engine.config;
  // Over the source alone, `t.a` would mean a field of its column `t` instead of a column of the target.
  const isShadowed = target.qualifier.some((part) =>
    named(source.schema.fields, part, settings).some(({ type }) => isNested(type)),
  );
  if (isShadowed) return [];
  const filters: ScanFilter[] = [];
  for (const [own, key] of equalities(merge.on)) {
    const path = own.kind === 'name' ? unqualified(own.parts, target, settings) : [];
    const [column] = path.length === 1 ? named(target.schema.fields, path[0], settings) : [];
    if (!column) continue;
    const items = ['min', 'max'].map((name): Expression => ({ kind: 'call', name: [name], args: [key] }));
    const query = withCommonTables(merge, { kind: 'select', distinct: false, items, from: source.relation });
    filters.push(...(await rangeFilters(column, query, command)));
  }
  return filters;
}
