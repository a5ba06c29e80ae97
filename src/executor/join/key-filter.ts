/** Passes the keys of a build side to the scan on the probe side, which can then skip files, row groups and chunks. */
import type { Expr } from '../../functions/expr.js';
import { pipelineOf, sidesOf, type Operator, type PhysicalPlan } from '../../planner/physical/plan.js';
import { isVolatileOperator } from '../../planner/physical/traits.js';
import type { Scan } from '../../planner/plan.js';
import type { ScanFilter } from '../../planner/table.js';
import type { DataType } from '../../types/data-type.js';
import { asNumbers } from '../../vectors/build.js';
import { toValues } from '../../vectors/read.js';
import type { Batch, Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { compileKeys } from './hash-index.js';

/** Up to so many keys are passed one by one. Of more, only the least and the greatest are. */
const MAX_LISTED_KEYS = 64;
/** Every source agrees on the order and the equality of these. */
const WHOLE_NUMBERS: readonly DataType['kind'][] = ['byte', 'short', 'int', 'long', 'date'];

/** Call it before the probe side is opened. Without the whole build side, it takes back what an earlier run of the join offered. */
export function offerKeys(join: Operator<'hashJoin'>, rows: Batch | undefined, context: ExecutionContext): void {
  const { node } = join;
  const { probe, build } = sidesOf(node);
  // In any other join, a probe row without a match has an effect.
  if (node.type !== 'inner' && node.type !== 'semi' && node.type !== build) return;
  const targets = node.keys.map((key) =>
    key.nulls === 'differ' ? scannedColumn(join.inputs[0], key[probe]) : undefined,
  );
  if (!targets.some((target) => target && !context.isInMemory(target.scan))) return;
  const keys = rows && compileKeys(node, 'build', context)(rows);
  targets.forEach((target, i) => {
    if (!target) return;
    const key = node.keys[i][probe];
    const byJoin = context.keyFilters.get(target.scan) ?? new Map<Expr, ScanFilter[]>();
    context.keyFilters.set(target.scan, byJoin.set(key, keys ? filtersOf(target.column, key.type, keys[i]) : []));
  });
}

/** The column of a scan that a key is, if nothing on the way up from the scan could notice that rows are missing. */
function scannedColumn(input: PhysicalPlan, key: Expr): { scan: Scan; column: string } | undefined {
  let expr: Expr | undefined = key;
  for (const operator of pipelineOf(input)) {
    if (expr?.kind !== 'column' || isVolatileOperator(operator)) return undefined;
    const { id }: { id: number } = expr;
    if (operator.kind === 'project') expr = operator.node.items.find(({ column }) => column.id === id)?.expr;
    else if (operator.kind === 'scan') {
      const column = operator.node.columns.find((each) => each.id === id);
      return column && operator.node.limit === undefined ? { scan: operator.node, column: column.name } : undefined;
    } else if (!passesRows(operator)) return undefined;
  }
  return undefined;
}

function passesRows(operator: PhysicalPlan): boolean {
  return operator.kind === 'hashJoin' ? operator.node.type === 'inner' : ['filter', 'gather'].includes(operator.kind);
}

function filtersOf(column: string, type: DataType, keys: Vector): ScanFilter[] {
  const isWhole = WHOLE_NUMBERS.includes(type.kind);
  if (keys.length <= MAX_LISTED_KEYS && (isWhole || type.kind === 'string')) {
    const values = [...new Set(toValues(keys))].filter((value) => value !== null);
    return values.length > 0 ? [{ test: 'in', column, values }] : [];
  }
  if (!isWhole) return [];
  const { data, nulls, wide } = asNumbers(keys);
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < data.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    if (data[row] < least) least = data[row];
    if (data[row] > most) most = data[row];
  }
  if (wide !== null || least > most) return [];
  return [
    { test: '>=', column, value: least },
    { test: '<=', column, value: most },
  ];
}
