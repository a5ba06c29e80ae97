/** The plans of a prepared query, one for each combination of its parameters' types. */
import { someExpr, type Expr, type Literal } from '../functions/expr.js';
import { isUserCall, isVolatile } from '../functions/lookup.js';
import type { Query } from '../parser/ast.js';
import type { QueryPlan } from '../planner/catalog.js';
import { mapExprs, nodesOf } from '../planner/traverse.js';
import { typeName, type StructType } from '../types/data-type.js';
import { JsqlError } from '../types/errors.js';
import type { Value } from '../types/value.js';
import type { Engine } from './engine.js';
import type { Result, Prepared } from './backend.js';
import { execute, toExecutable, type Executable } from '../runtime/execute.js';
import { schemaOf } from '../planner/plan.js';
import { withJoinsPlanned } from './plan-joins.js';
import { Planner } from './planner.js';
import type { RunOptions } from '../runtime/run-context.js';

type Literals = ReadonlyMap<string | number, Literal>;

interface Planned extends Executable {
  readonly schema: StructType;
}

const MAX_PLANS = 64;

function typesKey(parameters: Literals): string {
  let key = '';
  for (const [name, { type }] of parameters) key += `${name} ${typeName(type)};`;
  return key;
}

/** Random numbers take their seed from the plan, and each run must draw its own. */
function drawsRandomly({ plan }: QueryPlan): boolean {
  const isRandom = (expr: Expr): boolean =>
    expr.kind === 'call' && !isUserCall(expr) && isVolatile({ ...expr, args: [] });
  let found = false;
  for (const node of nodesOf(plan)) mapExprs(node, (expr) => ((found ||= someExpr(expr, isRandom)), expr));
  return found;
}

export class PreparedPlans implements Prepared {
  /** `undefined` where no one plan serves every run. */
  private readonly plans = new Map<string, Planned | undefined>();
  private revision = -1;

  constructor(
    private readonly engine: Engine,
    private readonly query: Query,
  ) {}

  async run(parameters: Literals, { signal, timeout }: RunOptions): Promise<Result | undefined> {
    const { engine, plans } = this;
    const busy = engine.idle();
    if (busy) await busy;
    if (this.revision !== engine.revision || plans.size > MAX_PLANS) plans.clear();
    const revision = (this.revision = engine.revision);
    const values = new Map<string | number, Value>();
    for (const [name, { value }] of parameters) values.set(name, value);
    const options = { signal, timeout, parameters: values };
    const key = typesKey(parameters);
    let planned = plans.get(key);
    if (!plans.has(key)) {
      try {
        planned = await this.plan(parameters, options);
      } catch (error) {
        // The run with the values in place either gets past this, or words the error with them.
        if (error instanceof JsqlError && error.condition !== 'RESOURCE_LIMIT_EXCEEDED') return undefined;
        throw error;
      }
      if (revision === engine.revision) plans.set(key, planned);
    }
    if (!planned) return undefined;
    const context = engine.context(options);
    return { schema: planned.schema, settings: context.settings, batches: execute(planned, context) };
  }

  private async plan(parameters: Literals, options: RunOptions): Promise<Planned | undefined> {
    const { engine, query } = this;
    const exprs = new Map(
      [...parameters].map(([key, { type, nullable }]) => [key, { kind: 'parameter', key, type, nullable } as const]),
    );
    const context = engine.context(options);
    const planner = new Planner(context);
    const analyzed = await planner.analyze({ query, names: engine.names(exprs) });
    // The schema of a file may change, and a database can use the values to read less.
    if (planner.dependsOnRun || !analyzed.tables.every((table) => table.isInMemory) || drawsRandomly(analyzed))
      return undefined;
    return {
      ...toExecutable(await withJoinsPlanned(planner.optimize(analyzed), context), context),
      schema: schemaOf(analyzed.plan),
    };
  }
}
