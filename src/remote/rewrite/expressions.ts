/** The extensions among expressions, as plain Spark. Each result may still hold extensions in its parts. */
import type { Expr } from '../../functions/expr.js';
import { findFunction } from '../../functions/registry.js';
import { fieldPath } from '../../functions/struct/update.js';
import type { Call, Expression } from '../../parser/ast.js';
import { functionName } from '../../planner/analyzer/function-name.js';
import { isInferringCall } from '../../planner/analyzer/special-calls.js';
import { isIntegral, isNested, type StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import { refuse } from '../refuse.js';
import type { Facts } from './facts.js';
import { fromText, fromVariant, parseAs, pathInText } from './json.js';
import { call } from './nodes.js';
import { fieldAt, fieldEntries, fieldMap, rebuilt } from './structs.js';

const STRUCT_UPDATES = new Set(['with_field', 'drop_fields']);
const MAP_READERS = /^(size|cardinality|map_(keys|values|entries|contains_key)|(try_)?element_at)$/;

/** Refuses a function that only jsql has, unless it has a rewrite. */
export function checkFunction(node: Call): void {
  const name = functionName(node);
  if (findFunction(name)?.extension && !STRUCT_UPDATES.has(name))
    refuse(`The function \`${name}\`, which only jsql has,`, { at: node.at });
}

export function unknown(facts: Facts, what: string, { at }: Expression): never {
  if (facts.failure) throw facts.failure;
  return refuse(`${what} in this place`, {
    at,
    hint: "jsql needs the types to rewrite it. Use Spark's own functions here.",
  });
}

/** Where a struct is read as a map. A key that analysis has resolved to one field stays that field. */
function overStruct(
  node: Expression,
  operand: Expression,
  withMap: (map: Expression) => Expression,
  facts: Facts,
  settings: Settings,
): Expression | undefined {
  const type = facts.exprs.get(operand)?.type;
  const result = facts.exprs.get(node);
  if (type?.kind !== 'struct' || !result) return undefined;
  return result.kind === 'field' ? fieldAt(operand, type, result.index) : withMap(fieldMap(operand, type, settings));
}

/** `undefined` if the node is Spark's as it stands. `:` and `explode` are taken to be, where their types are not known. */
export function plainExpression(node: Expression, facts: Facts, settings: Settings): Expression | undefined {
  const typed = (part: Expression, what: string): Expr => facts.exprs.get(part) ?? unknown(facts, what, node);
  if (node.kind === 'lambda') return facts.arrows.get(node);
  if (node.kind === 'path') {
    const type = facts.exprs.get(node.base)?.type;
    if (type && isNested(type)) return pathInText(call('to_json', [node.base]), node.steps);
    return type?.kind === 'string' || type?.kind === 'void' ? pathInText(node.base, node.steps) : undefined;
  }
  if (node.kind === 'arrow') {
    typed(node, '`->`');
    const step = { key: node.key, isIndex: isIntegral(typed(node.key, '`->`').type) };
    return (typed(node.base, '`->`').type.kind === 'variant' ? fromVariant : fromText)(node.base, step, node.asText);
  }
  if (node.kind === 'subscript' && !(node.index.kind === 'literal' && typeof node.index.value === 'string'))
    return overStruct(node, node.base, (base) => ({ ...node, base }), facts, settings);
  if (node.kind !== 'call') return undefined;
  const name = functionName(node);
  const first = node.args[0] ?? node.named?.[0]?.value;
  if (MAP_READERS.test(name))
    return overStruct(node, first, (map) => ({ ...node, args: node.args.with(0, map) }), facts, settings);
  if (isInferringCall(node)) return parseAs(first, typed(node, '`from_json` without a schema').type);
  if (STRUCT_UPDATES.has(name)) {
    const { type, nullable } = typed(node, `\`${name}\``);
    const path = name === 'with_field' ? typed(node.args[1], `\`${name}\``) : undefined;
    if (path && path.kind !== 'literal') refuse('`with_field` with a computed path', { at: node.at });
    const update = path && { path: fieldPath(path.value as string), value: node.args[2] };
    return rebuilt(
      first,
      typed(first, `\`${name}\``).type as StructType,
      type as StructType,
      nullable,
      update,
      settings,
    );
  }
  const type = /^explode(_outer)?$/.test(name) && node.args.length <= 1 ? facts.exprs.get(first)?.type : undefined;
  return type?.kind === 'struct'
    ? call(name.replace('explode', 'inline'), [fieldEntries(first, type, settings)])
    : undefined;
}
