/**
 * Bounds the analysis of a query. What is mentioned twice is expanded twice, so a short text of views, aliases and
 * functions can stand for an enormous plan. Every query has a loose limit, and a sandbox has tight ones as well.
 */
import { childrenOf, type Expr } from '../../functions/expr.js';
import { childTypes, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Ids } from '../build.js';
import type { AnalysisHost } from '../catalog.js';

const MAX_OPERATIONS = 1_000_000;
/** What a query block, or the body of a function, counts as. */
const BLOCK_OPERATIONS = 20;

const SANDBOX = {
  nodes: 20_000,
  typeParts: 200_000,
  nameLength: 1000,
  displayLength: 200_000,
  steps: 300_000,
} as const;
/** A relation costs the optimizer as much as many expressions. */
const STEPS_PER_RELATION = 50;

function tooLargeForSandbox(): never {
  return fail(
    'RESOURCE_LIMIT_EXCEEDED',
    'The query is too large for a sandbox, once its views, functions and aliases are written out.',
  );
}

function checkedChildTypes(type: DataType): readonly DataType[] {
  return type.kind === 'struct' && type.fields.some(({ name }) => name.length > SANDBOX.nameLength)
    ? tooLargeForSandbox()
    : childTypes(type);
}

export class Budget {
  private operations = 0;
  private sandboxSteps = 0;
  private readonly sizes = new WeakMap<object, number>();

  constructor(
    private readonly context: AnalysisHost['context'],
    private readonly ids: Ids,
  ) {}

  addBlock(): void {
    this.spendOperations(BLOCK_OPERATIONS);
  }

  addRelation(): void {
    if (this.context.sandboxed) this.spendSteps(STEPS_PER_RELATION);
  }

  /** Counts an expression that has just been analyzed, and gives it back. */
  addExpression(expr: Expr): Expr {
    if (!this.context.sandboxed) return expr;
    const [nodes, parts] = [this.treeSize(expr, childrenOf), this.treeSize(expr.type, checkedChildTypes)];
    const shown = expr.display?.length ?? 0;
    if (nodes > SANDBOX.nodes || parts > SANDBOX.typeParts || shown > SANDBOX.displayLength) tooLargeForSandbox();
    this.spendSteps(1 + (nodes + parts + shown / 10) / 20);
    return expr;
  }

  /** Counts one more use of an expression that has been analyzed already, and gives it back. */
  reuse(expr: Expr): Expr {
    const children = childrenOf(expr);
    if (children.length > 0) this.spendOperations(1);
    for (const child of children) this.reuse(child);
    return expr;
  }

  /** A shared part counts as often as it is used. */
  private treeSize<T extends object>(node: T, children: (node: T) => readonly T[]): number {
    const size = this.sizes.get(node) ?? children(node).reduce((sum, child) => sum + this.treeSize(child, children), 1);
    this.sizes.set(node, size);
    return size;
  }

  private spendOperations(count: number): void {
    if ((this.operations += count) <= MAX_OPERATIONS) return;
    fail('RESOURCE_LIMIT_EXCEEDED', 'The query is too large once its views, aliases and functions are written out.', {
      hint: 'Keep a result that is used many times in a table, with CREATE TABLE … AS.',
    });
  }

  private spendSteps(count: number): void {
    if ((this.sandboxSteps += count) + this.ids.count > SANDBOX.steps) tooLargeForSandbox();
    this.context.checkTime();
  }
}
