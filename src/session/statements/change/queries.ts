/** UPDATE, DELETE and MERGE as queries, which find the rows to change and work out their new values. */
import type { Expression, JoinType, PipeStep, Query, Relation } from '../../../parser/ast.js';
import type { MergeClause, RowChange } from '../../../parser/statement.js';
import { BOOLEAN, INT, VOID } from '../../../types/data-type.js';

/** The hidden column of the target that tells each row's place. */
export const ROW_POSITION = '_row position';
const CLAUSE = '_merge clause';

/** Rows, and the clauses of which the first that holds is applied to each. */
export interface Branch<Clause = MergeClause> {
  readonly rows: Query;
  readonly clauses: readonly Clause[];
  /** Whether a row of the target may be among the rows more than once, which is an error even if no clause holds. */
  readonly mayRepeat?: boolean;
}

export interface Branches {
  /** Those over rows of the target. */
  readonly changed: readonly Branch[];
  /** Those over rows of the source that have no match. */
  readonly inserted: readonly Branch[];
}

export const NULL_NODE: Expression = { kind: 'literal', value: null, type: VOID };
const TRUE_NODE: Expression = { kind: 'literal', value: true, type: BOOLEAN };
const numberNode = (value: number): Expression => ({ kind: 'literal', value, type: INT });
const nameNode = (name: string): Expression => ({ kind: 'name', parts: [name] });
const aliasNode = (operand: Expression, name: string): Expression => ({ kind: 'alias', operand, names: [name] });

function piped(first: Query, ...steps: (PipeStep | undefined | false)[]): Query {
  return steps.reduce<Query>((input, step) => (step ? { kind: 'pipe', input, step } : input), first);
}

export function withCommonTables({ with: common }: RowChange, body: Query): Query {
  return common ? { kind: 'with', ...common, body } : body;
}

/** Each kind of clause has a join of its own, so its expressions see only the sides that it has. */
export function branchesOf(change: RowChange, target: Relation, source?: Relation): Branches {
  if (change.kind !== 'merge') {
    const { where: condition } = change;
    const rows = piped({ kind: 'from', relation: target }, condition && { kind: 'where', condition });
    const assignments = change.kind === 'update' ? change.assignments : [];
    return { changed: [{ rows, clauses: [{ action: change.kind, assignments }] }], inserted: [] };
  }
  const { on, matched, notMatched, notMatchedBySource } = change;
  const other = source ?? change.source;
  const join = (input: Relation, type: JoinType, right: Relation): Query => ({
    kind: 'from',
    relation: { kind: 'step', input, step: { kind: 'join', type, right, on, lateral: false, natural: false } },
  });
  // As in Spark, several matches are no error where every one of them deletes the row.
  const mayRepeat = matched.some(({ action, condition }) => action !== 'delete' || condition);
  const changed = [
    { rows: join(target, mayRepeat ? 'inner' : 'semi', other), clauses: matched, mayRepeat },
    { rows: join(target, 'anti', other), clauses: notMatchedBySource },
  ];
  const inserted = [{ rows: join(other, 'anti', target), clauses: notMatched }];
  const hasClauses = ({ clauses }: Branch): boolean => clauses.length > 0;
  return { changed: changed.filter(hasClauses), inserted: inserted.filter(hasClauses) };
}

/**
 * For each row of the branches: the number of its clause among all of theirs, the `more` columns, and then a column for
 * each assignment of each clause. An assignment is evaluated only for the rows of its own clause.
 */
export function clauseQuery(branches: readonly Branch[], more: readonly Expression[] = []): Query {
  const all = branches.flatMap(({ clauses }) => clauses);
  const clause = nameNode(CLAUSE);
  const parts = branches.map(({ rows, clauses, mayRepeat }) => {
    const choices = clauses.map((each) => ({
      when: each.condition ?? TRUE_NODE,
      result: numberNode(all.indexOf(each)),
    }));
    const values = all.flatMap((each, number) =>
      (each.assignments ?? []).map(({ value: result }): Expression => {
        const when: Expression = { kind: 'binary', operator: '=', left: clause, right: numberNode(number) };
        return clauses.includes(each) ? { kind: 'case', branches: [{ when, result }] } : NULL_NODE;
      }),
    );
    const names = values.map((_, i) => `_new value ${i}`);
    return piped(
      rows,
      {
        kind: 'extend',
        internalTo: 'a WHEN condition',
        items: [aliasNode({ kind: 'case', branches: choices }, CLAUSE)],
      },
      !mayRepeat && { kind: 'where', condition: { kind: 'is', operand: clause, test: 'null', negated: true } },
      values.length > 0 && {
        kind: 'extend',
        internalTo: 'an assignment',
        items: values.map((value, i) => aliasNode(value, names[i])),
      },
      { kind: 'select', distinct: false, items: [clause, ...more, ...names.map(nameNode)] },
    );
  });
  return parts.reduce((left, right) => ({ kind: 'setOperation', operator: 'union', all: true, left, right }));
}

/** `clauseQuery` with each row's position as its second column, in the order of the table. */
export function changesQuery(branches: readonly Branch[]): Query {
  const position = nameNode(ROW_POSITION);
  const orderBy = [{ expression: position, descending: false }];
  return { kind: 'result', input: clauseQuery(branches, [position]), orderBy };
}

/** A query in which each expression of the statement has its meaning, for whoever needs their types. */
export function expressionsQuery(change: RowChange): Query {
  const { table: name, alias } = change;
  const table: Relation = { kind: 'table', name };
  const target: Relation =
    alias === undefined ? table : { kind: 'step', input: table, step: { kind: 'as', alias: { name: alias } } };
  const { changed, inserted } = branchesOf(change, target);
  return withCommonTables(change, clauseQuery([...changed, ...inserted]));
}
