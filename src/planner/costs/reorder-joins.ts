/** Orders joins greedily: each step makes the join that gives the fewest rows, and a cross product only if there is no other. */
import type { Expr } from '../../functions/expr.js';
import { compare, conjunctsOf, filter, join, keepColumns } from '../build.js';
import { splitKeys } from '../join-keys.js';
import { outputOf, type Join, type JoinKey, type Plan } from '../plan.js';
import { idsOf, mapInputs } from '../traverse.js';
import type { Estimator } from './estimate.js';
import { isReorderable, joinGraph, type JoinGraph, type Reading } from './join-graph.js';

/** The search takes time in proportion to the cube of the inputs. */
const MAX_INPUTS = 40;

/** Some of the inputs, joined. */
interface Part {
  readonly plan: Plan;
  readonly inputs: bigint;
  readonly rows: number;
}

interface Step {
  readonly cost: number;
  take(): void;
}

export function reorderJoins(plan: Plan, estimator: Estimator): Plan {
  const reorder = (input: Plan): Plan => reorderJoins(input, estimator);
  const graph = isReorderable(plan) ? joinGraph(plan) : undefined;
  if (!graph || graph.inputs.length > MAX_INPUTS) return mapInputs(plan, reorder);
  const tests = graph.tests.map(({ item, reads }) => ({ item: { ...item, right: reorder(item.right) }, reads }));
  const search = new Search({ ...graph, inputs: graph.inputs.map(reorder), tests }, estimator);
  return keepColumns(search.run(), outputOf(plan));
}

function covers(inputs: bigint, { reads }: Reading<unknown>): boolean {
  return (reads & inputs) === reads;
}

class Search {
  private readonly parts: Part[];
  private readonly conditions: Set<Reading<Expr>>;
  private readonly tests: Set<Reading<Join>>;

  constructor(
    private readonly graph: JoinGraph,
    private readonly estimator: Estimator,
  ) {
    this.conditions = new Set(graph.conditions);
    this.tests = new Set(graph.tests);
    this.parts = graph.inputs.map((input, i) => {
      const inputs = 1n << BigInt(i);
      // A join compares one value of each list from each side, so the values of one input are compared here.
      const own = graph.equalities.flatMap((values) => {
        const [first, ...others] = values.filter((value) => covers(inputs, value));
        return others.map((other) => compare('=', first.item, other.item));
      });
      const plan = filter(input, own);
      return { plan, inputs, rows: estimator.rows(plan) };
    });
  }

  run(): Plan {
    while (this.parts.length > 1 || this.tests.size > 0) {
      const steps = this.parts.flatMap((_, i) => [...this.testSteps(i), ...this.joinSteps(i)]);
      (steps.length > 0
        ? steps.reduce((best, step) => (step.cost < best.cost ? step : best))
        : this.crossProduct()
      ).take();
    }
    return this.parts[0].plan;
  }

  private testSteps(place: number): Step[] {
    const { plan, inputs, rows } = this.parts[place];
    return [...this.tests]
      .filter((test) => covers(inputs, test))
      .map((test) => {
        const cost = Math.max(rows * this.estimator.keptShare(test.item), 1);
        const take = (): void => {
          this.tests.delete(test);
          this.parts[place] = { plan: { ...test.item, left: plan }, inputs, rows: cost };
        };
        return { cost, take };
      });
  }

  private joinSteps(first: number): Step[] {
    return this.parts.flatMap((_, second) => {
      const step = second > first ? this.joinStep(first, second) : undefined;
      return step?.isConnected ? [step] : [];
    });
  }

  private crossProduct(): Step {
    const [a, b] = [...this.parts.keys()].sort((i, j) => this.parts[i].rows - this.parts[j].rows);
    return this.joinStep(Math.min(a, b), Math.max(a, b));
  }

  private joinStep(first: number, second: number): Step & { isConnected: boolean } {
    const [left, right] = [this.parts[first], this.parts[second]];
    const inputs = left.inputs | right.inputs;
    const equal = this.graph.equalities.flatMap((values): JoinKey[] => {
      const [ours, theirs] = [left, right].map((part) => values.find((value) => covers(part.inputs, value)));
      return ours && theirs ? [{ left: ours.item, right: theirs.item, nulls: 'differ' }] : [];
    });
    const ready = [...this.conditions].filter((condition) => covers(inputs, condition));
    const rest =
      ready.length === 0
        ? { keys: [] }
        : splitKeys(
            ready.map(({ item }) => item),
            idsOf(outputOf(left.plan)),
            idsOf(outputOf(right.plan)),
          );
    const plan = join('inner', left.plan, right.plan, { ...rest, keys: [...equal, ...rest.keys] });
    const isConnected = equal.length > 0 || ready.length > 0;
    const rows = (): number => this.estimator.joinedRows(left.rows, right.rows, plan.keys, conjunctsOf(plan.condition));
    const take = (): void => {
      for (const condition of ready) this.conditions.delete(condition);
      this.parts[first] = { plan, inputs, rows: rows() };
      this.parts.splice(second, 1);
    };
    // Without keys, a join may have to look at every pair.
    return { cost: plan.keys.length > 0 ? rows() : left.rows * right.rows, take, isConnected };
  }
}
