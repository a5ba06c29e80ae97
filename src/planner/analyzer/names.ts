/** Resolves names to columns, and to the fields inside them. */
import { literal, type ColumnRef, type Expr } from '../../functions/expr.js';
import type { Name } from '../../parser/ast.js';
import { briefList, briefText, briefType } from '../../types/brief.js';
import { arrayType, quoteIfNeeded, STRING, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { didYouMean } from '../../types/suggest.js';
import { displayExpr } from '../display.js';
import { exprKey } from '../expr-key.js';
import { missingField } from './missing-fields.js';
import { callFunction } from './resolve-call.js';
import type { Binding, Correlation, Scope } from './scope.js';

export function sameName(a: string, b: string, settings: Settings): boolean {
  return a === b || (!settings.caseSensitive && a.toLowerCase() === b.toLowerCase());
}

/** A name as a message shows it. */
export function nameText(name: Name): string {
  return briefText(name.map(quoteIfNeeded).join('.'));
}

/** Whether `written` is the qualifier, or its last parts. */
export function qualifies(written: Name, qualifier: Name, settings: Settings): boolean {
  const skipped = qualifier.length - written.length;
  return skipped >= 0 && written.every((part, i) => sameName(part, qualifier[skipped + i], settings));
}

/** The items with that name. Among names that differ only by case, the exact spelling wins. */
export function named<T extends { readonly name: string }>(items: readonly T[], name: string, settings: Settings): T[] {
  const lower = name.toLowerCase();
  const matches = items.filter(
    (item) => item.name === name || (!settings.caseSensitive && item.name.toLowerCase() === lower),
  );
  const exact = matches.filter((item) => item.name === name);
  return exact.length > 0 ? exact : matches;
}

export interface Match<T extends Binding = Binding> {
  readonly binding: T;
  /** The parts of the name after the column's own. */
  readonly fields: Name;
}

/** The longest qualifier wins, and a hidden column is the last resort. */
export function matchBinding<T extends Binding>(
  bindings: readonly T[],
  parts: Name,
  settings: Settings,
): Match<T> | undefined {
  for (const hidden of [false, true]) {
    for (let at = Math.min(parts.length - 1, 3); at >= 0; at--) {
      const qualifier = parts.slice(0, at);
      const reachable = bindings.filter(
        (each) => (each.hidden ?? false) === hidden && qualifies(qualifier, each.qualifier, settings),
      );
      const found = named(reachable, parts[at], settings);
      if (found.length === 0) continue;
      if (found.some((each) => !each.repeated && exprKey(each.expr) !== exprKey(found[0].expr)))
        ambiguous(parts.slice(0, at + 1), found);
      return { binding: found[0], fields: parts.slice(at + 1) };
    }
  }
  return undefined;
}

function ambiguous(parts: Name, found: readonly Binding[]): never {
  const choices = briefList(found.map((each) => nameText([...each.qualifier, each.name])));
  return fail('AMBIGUOUS_REFERENCE', `The name ${nameText(parts)} could mean any of: ${choices}.`, {
    hint: exactCaseHint(found) ?? 'Qualify it with its table, or give the columns different aliases.',
  });
}

/** Where the candidates differ by case, the exact spelling picks one. */
function exactCaseHint(found: readonly { readonly name: string }[]): string | undefined {
  const spellings = new Set(found.map(({ name }) => name));
  if (spellings.size < found.length) return undefined;
  return `These differ only by case. Write the exact case of one, such as ${nameText([found[0].name])}.`;
}

/** Looks in this query block only. */
export function findLocal(parts: Name, scope: Scope): Expr | undefined {
  let failure: unknown;
  for (const layer of scope.lambdaParams ? [...scope.lambdaParams, ...scope.layers] : scope.layers) {
    try {
      const found = findInLayer(parts, layer, scope);
      if (found) return found;
    } catch (error) {
      if (!scope.triesEveryLayer || scope.lambdaParams?.includes(layer)) throw error;
      failure ??= error;
    }
  }
  // No layer has the field, so it may now count as missing.
  if (failure && scope.env.analysis.inferred.parts.size > 0)
    return findLocal(parts, { ...scope, triesEveryLayer: false });
  if (failure) throw failure;
  return undefined;
}

function findInLayer(parts: Name, layer: readonly Binding[], scope: Scope): Expr | undefined {
  const match = matchBinding(layer, parts, scope.env.analysis.settings);
  if (!match) return undefined;
  const expr = scope.env.analysis.budget.reuse(match.binding.expr);
  // A column is named as it was written, not as it was declared.
  const base = expr.kind === 'column' ? { ...expr, name: parts[parts.length - match.fields.length - 1] } : expr;
  return match.fields.reduce((value, name) => extractField(value, name, scope), base);
}

export function findOuter(parts: Name, { env: { outer } }: Scope): Expr | undefined {
  const found = outer && (findLocal(parts, outer.scope) ?? findOuter(parts, outer.scope));
  if (!outer || !found) return undefined;
  const column = matchBinding(outer.scope.input.columns, parts, outer.scope.env.analysis.settings);
  const full = column ? [...column.binding.qualifier, column.binding.name, ...column.fields] : parts;
  return { ...bindOuter(found, outer), name: parts[parts.length - 1], display: `outer(${full.join('.')})` };
}

/** The column through which a subquery reads a value of the enclosing query. */
export function bindOuter(expr: Expr, { params, scope }: Correlation): ColumnRef {
  let param = params.find((each) => exprKey(each.expr) === exprKey(expr));
  if (!param) params.push((param = scope.env.analysis.ids.assign('name' in expr ? expr.name : 'outer', expr)));
  return param.column;
}

export function unresolvedColumn(parts: Name, candidates: readonly Binding[]): never {
  const spell = (each: Binding): string => [...(parts.length > 1 ? each.qualifier.slice(-1) : []), each.name].join('.');
  // A hidden column with a space in its name is one that a statement keeps for itself.
  const offered = candidates.filter(({ hidden, name }) => !hidden || !name.includes(' '));
  const hint = dottedNameHint(parts, candidates) ?? didYouMean(parts.join('.'), offered.map(spell));
  return fail(`UNRESOLVED_COLUMN.${hint ? 'WITH' : 'WITHOUT'}_SUGGESTION`, `There is no column ${nameText(parts)}.`, {
    hint,
  });
}

/** `flatten` and `**` give names with dots in them, as some JSON keys have. Written bare, those read as paths. */
function dottedNameHint(parts: Name, candidates: readonly { readonly name: string }[]): string | undefined {
  const dotted = new Map(
    candidates.filter(({ name }) => name.includes('.')).map(({ name }) => [name.toLowerCase(), name]),
  );
  for (let from = 0; from < Math.min(parts.length, 4); from++) {
    for (let to = Math.min(parts.length, from + MOST_DOTTED_PARTS); to > from + 1; to--) {
      const name = dotted.get(parts.slice(from, to).join('.').toLowerCase());
      if (name !== undefined) return backticksHint([...parts.slice(0, from), name, ...parts.slice(to)]);
    }
  }
  return undefined;
}

const MOST_DOTTED_PARTS = 32;

function backticksHint(name: Name): string {
  return `The dot is part of the name, so the name needs backticks: ${nameText(name)}`;
}

export function fieldIndex(struct: StructType, name: string, settings: Settings): number {
  const found = named(struct.fields, name, settings);
  if (found.length === 1) return struct.fields.indexOf(found[0]);
  if (found.length > 1) {
    const choices = briefList(found.map((each) => nameText([each.name])));
    fail('AMBIGUOUS_REFERENCE_TO_FIELDS', `The field ${nameText([name])} could mean any of: ${choices}.`, {
      hint: exactCaseHint(found),
    });
  }
  const dotted = struct.fields.find((each) => each.name.toLowerCase().startsWith(`${name.toLowerCase()}.`));
  const hint = dotted
    ? backticksHint([dotted.name])
    : didYouMean(
        name,
        struct.fields.map((each) => each.name),
      );
  return fail('FIELD_NOT_FOUND', `The struct has no field ${nameText([name])}.`, { hint });
}

/** The field at `index` of a struct, or of each struct in an array. */
export function fieldAt(child: Expr, index: number): Expr {
  const list = child.type.kind === 'array' ? child.type : undefined;
  const { name, type, nullable } = ((list?.element ?? child.type) as StructType).fields[index];
  return list
    ? {
        kind: 'field',
        child,
        index,
        name,
        type: arrayType(type, nullable || list.containsNull),
        nullable: child.nullable,
      }
    : { kind: 'field', child, index, name, type, nullable: nullable || child.nullable };
}

export function extractField(base: Expr, name: string, scope: Scope): Expr {
  const { settings } = scope.env.analysis;
  const absent = missingField(base, name, scope);
  if (absent) return absent;
  const { type } = base;
  const struct = type.kind === 'array' ? type.element : type;
  if (struct.kind === 'struct') {
    return { ...fieldAt(base, fieldIndex(struct, name, settings)), display: `${displayExpr(base, settings)}.${name}` };
  }
  if (type.kind === 'map' || type.kind === 'array')
    return callFunction('subscript', [base, literal(name, STRING)], scope);
  return extractFromScalar(base, name, settings);
}

/** Every part of a bare NULL is NULL, and other simple values have none. */
export function extractFromScalar(base: Expr, step: string, settings: Settings): Expr {
  if (base.type.kind !== 'void') return notExtractable(base, step, settings);
  return { ...base, display: `${displayExpr(base, settings)}[${step}]` };
}

function notExtractable(base: Expr, step: string, settings: Settings): never {
  const { type } = base;
  const shown = briefText(displayExpr(base, settings));
  const wayIn = `${shown}:${nameText([step])}`;
  const hint =
    type.kind === 'string'
      ? `${type.mixed ? 'It is a STRING because its values are of mixed types, and holds their JSON text. ' : ''}To read JSON in a string, write ${wayIn} or get_json_object(${shown}, '$.${briefText(step)}').`
      : type.kind === 'variant'
        ? `To read inside a VARIANT, write ${wayIn}.`
        : undefined;
  return fail(
    'INVALID_EXTRACT_BASE_FIELD_TYPE',
    `${shown} is of type ${briefType(type)}, not a struct, array or map.`,
    {
      hint,
    },
  );
}
