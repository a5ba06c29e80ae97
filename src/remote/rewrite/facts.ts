/** What jsql's own analyzer knows of a query: the types that decide a rewrite, and the names of the columns. */
import type { Expr } from '../../functions/expr.js';
import type { Expression, SetOperator, Star } from '../../parser/ast.js';
import type { Observer } from '../../planner/catalog.js';

type StarColumns = Parameters<Observer['extendedStar']>[1];

export class Facts implements Observer {
  readonly exprs = new Map<Expression, Expr>();
  readonly names = new Map<Expression, string>();
  readonly stars = new Map<Star, StarColumns>();
  readonly arrows = new Map<Expression, Expression>();
  readonly unions = new Map<SetOperator, readonly (readonly Expression[])[]>();
  /** Why the analysis stopped short, if it did. Spark may yet know the function or the type. */
  failure: unknown;

  expression(node: Expression, expr: Expr): void {
    this.exprs.set(node, expr);
  }

  item(node: Expression, name: string): void {
    this.names.set(node, name);
  }

  extendedStar(node: Star, columns: StarColumns): void {
    this.stars.set(node, columns);
  }

  unionByName(node: SetOperator, lists: readonly (readonly Expression[])[]): void {
    this.unions.set(node, lists);
  }

  arrow(node: Expression, meaning: Expression): void {
    this.arrows.set(node, meaning);
  }
}
