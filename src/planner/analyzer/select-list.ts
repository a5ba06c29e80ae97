/** Analyzes a select list into named expressions. */
import type { Expr } from '../../functions/expr.js';
import { findFunction } from '../../functions/registry.js';
import type { Expression, Name } from '../../parser/ast.js';
import { fail, JsqlError } from '../../types/errors.js';
import { displayExpr } from '../display.js';
import { analyzeExpression, at } from './expression.js';
import { aliasValue, computeOnce } from './lower.js';
import { functionName } from './function-name.js';
import { checkNoGeneratorCall, generatorOf } from './generators.js';
import { findLocal, findOuter, matchBinding } from './names.js';
import type { Binding, Scope } from './scope.js';
import { expandStar } from './star.js';

export interface SelectItem extends Binding {
  readonly aliased: boolean;
}

export function analyzeSelectList(nodes: readonly Expression[], input: Scope): SelectItem[] {
  const items: SelectItem[] = [];
  // An item may use the aliases before it, where no input column has that name.
  const earlier: Binding[] = [];
  const generated = analyzeGenerators(nodes, input);
  const scope: Scope = { ...input, layers: [...input.layers, ...generated.values(), earlier] };
  for (const node of nodes) {
    for (const item of generated.get(node) ?? at(node, () => analyzeItem(node, scope))) {
      items.push(item);
      if (item.aliased || (item.expr.kind !== 'column' && item.expr.kind !== 'cast'))
        earlier.push({
          ...item,
          expr: { ...aliasValue(item.expr, scope), display: `lateralAliasReference(${item.name})` },
        });
    }
  }
  return items;
}

/**
 * The columns of a generator may be used by any item, before it or after, so generators are analyzed first. One
 * that reads an alias is left for its turn.
 */
function analyzeGenerators(nodes: readonly Expression[], input: Scope): Map<Expression, SelectItem[]> {
  const done = new Map<Expression, SelectItem[]>();
  const generators = nodes.filter((node) => {
    const call = node.kind === 'alias' ? node.operand : node;
    return call.kind === 'call' && findFunction(functionName(call))?.kind === 'generator';
  });
  for (let before = -1; before < done.size;) {
    before = done.size;
    for (const node of generators.filter((each) => !done.has(each))) {
      const scope: Scope = { ...input, layers: [...input.layers, ...done.values()], isTentative: true };
      try {
        done.set(
          node,
          at(node, () => analyzeItem(node, scope)),
        );
      } catch (error) {
        if (!(error instanceof JsqlError && error.condition.startsWith('UNRESOLVED_COLUMN'))) throw error;
      }
    }
  }
  return done;
}

function analyzeItem(node: Expression, scope: Scope): SelectItem[] {
  const { analysis } = scope.env;
  if (node.kind === 'star')
    return expandStar(node, scope).map(({ name, qualifier, expr }) => ({ name, qualifier, expr, aliased: false }));
  const [operand, aliases] = node.kind === 'alias' ? [node.operand, node.names] : [node, undefined];
  const expr = analyzeExpression(operand, scope);
  const pending = operand.kind === 'call' && generatorOf(expr, analysis);
  if (pending) {
    const names = generatorNames(pending.columns, aliases);
    return pending.columns.map((column, i) => ({
      name: names[i],
      qualifier: [],
      expr: column,
      aliased: aliases !== undefined,
    }));
  }
  checkNoGeneratorCall(expr, analysis);
  if (aliases && aliases.length > 1)
    fail('MULTI_ALIAS_WITHOUT_GENERATOR', 'Only a generator can have several aliases.');
  const column =
    operand.kind === 'name' && !aliases
      ? matchBinding(scope.input.columns, operand.parts, analysis.settings)
      : undefined;
  const qualifier = column?.fields.length === 0 ? column.binding.qualifier : [];
  const name = aliases?.[0] ?? columnName(operand, expr, scope);
  analysis.host.observer?.item(node, name);
  return [
    {
      name,
      qualifier,
      expr: computeOnce(expr, scope),
      aliased: aliases !== undefined,
    },
  ];
}

export function generatorNames(
  columns: readonly { name: string }[],
  aliases: readonly string[] | undefined,
): readonly string[] {
  if (!aliases?.length) return columns.map((column) => column.name);
  if (aliases.length === columns.length) return aliases;
  return fail(
    'UDTF_ALIAS_NUMBER_MISMATCH',
    `The generator gives ${columns.length} column(s), but has ${aliases.length} alias(es).`,
  );
}

const CAST_FUNCTIONS = new Set(
  'boolean tinyint smallint int bigint float double decimal date timestamp binary string'.split(' '),
);

/** The name that a column keeps from what it reads, also through casts. */
function inheritedName(node: Expression, scope: Scope): string | undefined {
  const isColumn = (parts: Name): boolean => (findLocal(parts, scope)?.kind ?? 'column') === 'column';
  const throughOneCast = (operand: Expression): string | undefined =>
    operand.kind === 'path' || (operand.kind === 'name' && isColumn(operand.parts))
      ? inheritedName(operand, scope)
      : undefined;
  switch (node.kind) {
    case 'name':
      if (node.parts.join().toLowerCase() === 'grouping__id') return 'grouping__id';
      return (findLocal(node.parts, scope) ?? findOuter(node.parts, scope)) && node.parts[node.parts.length - 1];
    case 'field':
      return node.base.kind === 'name' ? node.name : undefined;
    case 'path':
      return node.steps.findLast((step) => typeof step === 'string');
    case 'cast':
      return throughOneCast(node.operand);
    case 'call':
      return CAST_FUNCTIONS.has(functionName(node)) ? throughOneCast(node.args[0]) : undefined;
    default:
      return undefined;
  }
}

export function columnName(node: Expression, expr: Expr, scope: Scope): string {
  return inheritedName(node, scope) ?? displayExpr(expr, scope.env.analysis.settings);
}
