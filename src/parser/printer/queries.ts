import { unsupported } from '../../types/errors.js';
import type { CommonTable, Expression, GroupBy, GroupingItem, NamedWindow, PipeStep, Query } from '../ast.js';
import type { QueryOf, Relation, ResultClauses, Select, SetOperator, WithClause } from '../ast.js';
import { printExpression, printSortItem, printWindow } from './expressions.js';
import { printRelation, printRelationStep } from './relations.js';
import { clause, commas, identifierList, printIdentifier, printName, spaced } from './text.js';

/** Puts a query in parentheses unless it is a plain SELECT, a FROM, or of one of these kinds. */
function printOperand(query: Query, ...bare: Query['kind'][]): string {
  const isBare = query.kind === 'select' || query.kind === 'from' || bare.includes(query.kind);
  return isBare ? printQuery(query) : `(${printQuery(query)})`;
}

function printOperator({ operator, all, byName }: SetOperator): string {
  return spaced(operator.toUpperCase(), all && 'ALL', byName && 'BY NAME');
}

export function printWith({ recursive, tables }: WithClause): string {
  return spaced('WITH', recursive && 'RECURSIVE', commas(tables, printCommonTable));
}

export function printQuery(query: Query): string {
  switch (query.kind) {
    case 'select':
      return printSelect(query);
    case 'from':
      return printFrom(query.relation);
    case 'setOperation': {
      const { left, right, operator } = query;
      const chains = left.kind === 'setOperation' && (operator !== 'intersect' || left.operator === 'intersect');
      return `${chains ? printQuery(left) : printOperand(left)} ${printOperator(query)} ${printOperand(right)}`;
    }
    case 'result': {
      // After a bare SELECT, a WINDOW clause would be its own.
      const input = query.windows ? `(${printQuery(query.input)})` : printOperand(query.input, 'setOperation');
      return spaced(input, printOrdering(query), printWindows(query.windows), printLimits(query));
    }
    case 'with':
      return spaced(printWith(query), printOperand(query.body, 'setOperation', 'result', 'pipe'));
    case 'pipe':
      return printPipe(query);
  }
}

function printFrom(relation: Relation): string {
  if (relation.kind === 'table') return `TABLE ${printName(relation.name)}`;
  const base = relation.kind === 'step' && relation.step.kind === 'as' ? relation.input : relation;
  return spaced(base.kind !== 'values' && 'FROM', printRelation(relation));
}

function printCommonTable({ name, columns, maxRecursionLevel, query }: CommonTable): string {
  return spaced(
    printIdentifier(name),
    columns && identifierList(columns),
    maxRecursionLevel !== undefined && `MAX RECURSION LEVEL ${maxRecursionLevel}`,
    `AS (${printQuery(query)})`,
  );
}

function printItems({ distinct, items }: Pick<Select, 'distinct' | 'items'>): string {
  if (items.length === 0) unsupported('Writing a query of no columns as SQL');
  return spaced('SELECT', distinct && 'DISTINCT', commas(items, printExpression));
}

/** `SELECT … LATERAL VIEW` without FROM reads one row of no columns. */
function viewsOfOneRow(relation: Relation): string | undefined {
  if (relation.kind === 'query') {
    const { query } = relation;
    return query.kind === 'select' && query.items.length === 0 && !query.from && !query.where ? '' : undefined;
  }
  if (relation.kind !== 'step' || relation.step.kind !== 'lateralView') return undefined;
  const before = viewsOfOneRow(relation.input);
  return before === undefined ? undefined : spaced(before, printRelationStep(relation.step));
}

function printSelect(select: Select): string {
  const { from, where, groupBy, having, windows, qualify } = select;
  return spaced(
    printItems(select),
    from && (viewsOfOneRow(from) ?? `FROM ${printRelation(from)}`),
    where && `WHERE ${printExpression(where)}`,
    printGroupBy(groupBy),
    having && `HAVING ${printExpression(having)}`,
    printWindows(windows),
    qualify && `QUALIFY ${printExpression(qualify)}`,
  );
}

function printGroup(group: readonly Expression[]): string {
  return `(${commas(group, printExpression)})`;
}

function printGroupingItem(item: GroupingItem): string {
  if (item.kind === 'expression') return printExpression(item.expression);
  if (item.kind !== 'sets') return `${item.kind.toUpperCase()}(${commas(item.groups, printGroup)})`;
  return `GROUPING SETS (${commas(item.sets, (set) => ('kind' in set ? printGroupingItem(set) : printGroup(set)))})`;
}

function printGroupBy(groupBy: GroupBy | undefined): string {
  if (!groupBy?.items.length) return '';
  const { declared = [], items } = groupBy;
  return spaced('GROUP BY', commas(declared, printExpression), commas(items, printGroupingItem));
}

function printWindows(windows: readonly NamedWindow[] | undefined): string {
  return clause('WINDOW', windows, ({ name, spec }) => `${printIdentifier(name)} AS ${printWindow(spec)}`);
}

function printOrdering({ orderBy, distributeBy, sortBy }: ResultClauses): string {
  return spaced(
    clause('ORDER BY', orderBy, printSortItem),
    clause('DISTRIBUTE BY', distributeBy, printExpression),
    clause('SORT BY', sortBy, printSortItem),
  );
}

function printLimits({ limit, limitAll, offset }: ResultClauses): string {
  return spaced(
    limitAll && 'LIMIT ALL',
    limit && `LIMIT ${printExpression(limit)}`,
    offset && `OFFSET ${printExpression(offset)}`,
  );
}

function printPipe({ input, step }: QueryOf<'pipe'>): string {
  if (step.kind === 'lateralView' || (step.kind === 'as' && step.alias.columns)) {
    // Only a FROM clause has these steps.
    return `FROM (${printQuery(input)}) ${printRelationStep(step)}`;
  }
  const operator = printPipeStep(step);
  return spaced(printOperand(input, 'setOperation', 'pipe'), operator && `|> ${operator}`);
}

function printPipeStep(step: PipeStep): string {
  switch (step.kind) {
    case 'select':
      return spaced(printItems(step), printGroupBy(step.groupBy), printWindows(step.windows));
    case 'extend':
      return clause('EXTEND', step.items, printExpression);
    case 'set':
      return clause(
        'SET',
        step.assignments,
        ({ name, value }) => `${printIdentifier(name)} = ${printExpression(value)}`,
      );
    case 'drop':
      return step.columns.every((name) => name.length === 1)
        ? clause('DROP', step.columns, printName)
        : `SELECT * EXCEPT (${commas(step.columns, printName)})`;
    case 'where':
      return `WHERE ${printExpression(step.condition)}`;
    case 'aggregate':
      return spaced('AGGREGATE', commas(step.items, printExpression), printGroupBy(step.groupBy));
    case 'setOperation':
      return `${printOperator(step)} (${printQuery(step.right)})`;
    case 'result':
      return [printOrdering(step), printLimits(step)].filter(Boolean).join(' |> ');
    default:
      return printRelationStep(step);
  }
}
