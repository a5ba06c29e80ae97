/** `jsql.missingFields = null`: a column or a field that an inferred schema lacks is NULL. */
import { literal, type Expr } from '../../functions/expr.js';
import type { Call, Expression, Name } from '../../parser/ast.js';
import { briefList } from '../../types/brief.js';
import { arrayType, childTypes, VOID, type DataType, type StructType } from '../../types/data-type.js';
import { JsqlError } from '../../types/errors.js';
import type { Warning } from '../../types/warning.js';
import { displayExpr } from '../display.js';
import { analyzeExpression } from './expression.js';
import { named, nameText, qualifies } from './names.js';
import type { Analysis, Binding, Scope } from './scope.js';

export function noteInferredType(type: DataType, analysis: Analysis): void {
  if (analysis.settings.missingFields === 'error') return;
  analysis.inferred.parts.add(type);
  for (const child of childTypes(type)) noteInferredType(child, analysis);
}

export function noteInferredTable(schema: StructType, analysis: Analysis): void {
  analysis.inferred.tables.add(schema);
  noteInferredType(schema, analysis);
}

/** For a name that nothing else explains. It is NULL where `*` would have given it, had the data held it. */
export function missingColumn(parts: Name, scope: Scope): Expr | undefined {
  const { analysis } = scope.env;
  if (analysis.inferred.tables.size === 0 || scope.isTentative) return undefined;
  const reachable: (readonly Binding[])[] = [];
  for (let each: Scope | undefined = scope; each; each = each.env.outer?.scope) reachable.push(each.input.columns);
  const qualified = (length: number): Binding[] =>
    reachable.flat().filter(({ qualifier }) => qualifies(parts.slice(0, length), qualifier, analysis.settings));
  let length = parts.length - 1;
  while (length > 0 && qualified(length).length === 0) length--;
  const names = new Set(qualified(length).map(({ name }) => name));
  const isWhole = ({ fields }: StructType): boolean => fields.every(({ name }) => names.has(name));
  if (![...analysis.inferred.tables].some(isWhole)) return undefined;
  return absent(nameText(parts.slice(length, length + 1)), parts[parts.length - 1], analysis);
}

/** A value that was only ever null has the type STRING, and lacks every field. */
export function missingField(base: Expr, name: string, scope: Scope): Expr | undefined {
  const { analysis } = scope.env;
  const { settings, inferred } = analysis;
  const type = base.type.kind === 'array' ? base.type.element : base.type;
  if (!inferred.parts.has(type) || scope.triesEveryLayer) return undefined;
  const lacks =
    type.kind === 'struct' ? named(type.fields, name, settings).length === 0 : type.kind === 'string' && type.untyped;
  return lacks ? absent(`${displayExpr(base, settings)}.${nameText([name])}`, name, analysis) : undefined;
}

/** A missing value has no type, which a function of arrays refuses. Such a call is tried again with a NULL array. */
export function withMissingArrays(node: Call, scope: Scope, analyze: (call: Call, scope: Scope) => Expr): Expr {
  if (scope.env.analysis.inferred.parts.size === 0) return analyze(node, scope);
  try {
    return analyze(node, scope);
  } catch (error) {
    if (!(error instanceof JsqlError && error.condition.startsWith('DATATYPE_MISMATCH'))) throw error;
    const isUntyped = (arg: Expression): boolean =>
      ['name', 'field', 'subscript'].includes(arg.kind) && analyzeExpression(arg, scope).type.kind === 'void';
    const at = node.args.findIndex(isUntyped);
    if (at < 0) throw error;
    const array: Expression = { kind: 'cast', operand: node.args[at], type: arrayType(VOID, true), isTry: false };
    return analyze({ ...node, args: node.args.with(at, array) }, scope);
  }
}

function absent(path: string, name: string, { host }: Analysis): Expr {
  host.missingField(path);
  return { ...literal(null, VOID), display: name };
}

export function missingFieldsWarning(paths: readonly string[]): Warning {
  const message = `The data has no ${briefList(paths)}. By the setting jsql.missingFields, that reads as NULL.`;
  return { condition: 'MISSING_FIELDS', message };
}
