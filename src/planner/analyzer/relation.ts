/** Analyzes what stands in FROM. */
import { castTo, commonType } from '../../functions/coercion.js';
import { columnsOf, literal, type Expr } from '../../functions/expr.js';
import { isRandom } from '../../functions/lookup.js';
import type { Expression, Name, Relation, RelationStep, SampleStep, TableAlias } from '../../parser/ast.js';
import { briefList, briefType } from '../../types/brief.js';
import { DOUBLE, LONG } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';
import { filter, ONE_ROW } from '../build.js';
import { pathEntry, type CatalogEntry } from '../catalog.js';
import { analyzeExpression, at } from './expression.js';
import { analyzeInspection } from './inspection.js';
import { analyzeJoin } from './join.js';
import { fieldAt, nameText, sameName } from './names.js';
import { limitFrame } from './order.js';
import { analyzePivot, analyzeUnpivot } from './pivot.js';
import { callFunction } from './resolve-call.js';
import { frameOf, scopeOver, visibleColumns, type Environment, type Frame, type Scope } from './scope.js';
import { expandArguments, type Argument } from './star.js';
import { analyzeLateralView, analyzeTableFunction } from './table-function.js';
import { asTableGenerator, generateTable } from './table-generators.js';
import { scanTable } from './scan.js';

export const NO_FROM: Frame = { plan: ONE_ROW, columns: [] };

export function analyzeRelation(node: Relation, env: Environment): Frame {
  env.analysis.budget.addRelation();
  const frame = openRelation(node, env);
  // On the way out too, for the columns that were made meanwhile.
  env.analysis.budget.addRelation();
  return frame;
}

function openRelation(node: Relation, env: Environment): Frame {
  return at(node, () => {
    switch (node.kind) {
      case 'table':
        return analyzeTable(node.name, env);
      case 'file':
        return openEntry(env.names.files([node.path], []), env);
      case 'source':
        return openEntry(env.names.source(node.source), env);
      case 'query':
        return env.analysis.analyzeQuery(node.query, env);
      case 'inspection':
        return analyzeInspection(node.statement, env);
      case 'values':
        return analyzeValues(node.rows, env);
      case 'jsonTable':
        return generateTable(NO_FROM, node, false, env);
      case 'function':
        return asTableGenerator(node, env)
          ? generateTable(NO_FROM, node, false, env)
          : analyzeTableFunction(node.call, env);
      case 'step':
        if (node.step.kind === 'as' && node.input.kind === 'function' && !asTableGenerator(node.input, env))
          return analyzeTableFunction(node.input.call, env, node.step.alias);
        if (node.step.kind === 'as' && node.input.kind === 'values')
          return aliasFrame(analyzeValues(node.input.rows, env, node.step.alias.columns), node.step.alias);
        return applyStep(analyzeRelation(node.input, env), node.step, env);
    }
  });
}

export function applyStep(input: Frame, step: RelationStep, env: Environment): Frame {
  return at(step, () => {
    switch (step.kind) {
      case 'as':
        return aliasFrame(input, step.alias);
      case 'join':
        return analyzeJoin(input, step, env);
      case 'lateralView':
        return analyzeLateralView(input, step, env);
      case 'pivot':
        return analyzePivot(input, step, env);
      case 'unpivot':
        return analyzeUnpivot(input, step, env);
      case 'sample':
        return analyzeSample(input, step, env);
    }
  });
}

export function aliasFrame(frame: Frame, { name, columns }: TableAlias): Frame {
  return renameFrame(frame, [name], columns);
}

function renameFrame(frame: Frame, qualifier: Name, names: readonly string[] | undefined): Frame {
  const visible = visibleColumns(frame);
  if (names && names.length !== visible.length) {
    fail(
      'ASSIGNMENT_ARITY_MISMATCH',
      `${nameText(qualifier)} has ${visible.length} column(s), but ${names.length} name(s) for them.`,
    );
  }
  const columns = visible.map(({ name, expr, repeated }, i) => ({
    name: names?.[i] ?? name,
    qualifier,
    repeated: repeated && !names,
    expr: { ...expr, name: names?.[i] ?? name },
  }));
  const hidden = frame.columns.filter(({ ofSource }) => ofSource).map((column) => ({ ...column, qualifier }));
  return { ...frame, columns: [...columns, ...hidden] };
}

const OTHER_FORMATS = new Set(['csv', 'orc', 'avro', 'xml', 'delta']);

function analyzeTable(name: Name, env: Environment): Frame {
  const { settings } = env.analysis;
  const common =
    name.length === 1 ? env.commonTables.find(({ table }) => sameName(table.name, name[0], settings)) : undefined;
  if (common) return common.open();
  const format = name.length === 2 ? name[0].toLowerCase() : undefined;
  const entry = env.names.relation(name) ?? pathEntry(name, env.names);
  if (entry) return openEntry(entry, env);
  if (format && OTHER_FORMATS.has(format)) unsupported(`Reading ${format} files`);
  const known = [...env.commonTables.map(({ table }) => table.name), ...env.names.relationNames()];
  const asFile = /^(json|jsonl|ndjson|gz)$/i.test(name[name.length - 1])
    ? `To read a file, quote its path: FROM '${name.join('.')}'.`
    : undefined;
  return fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table or view ${nameText(name)}.`, {
    hint: asFile ?? didYouMean(name.join('.'), known),
  });
}

export function openEntry(entry: CatalogEntry, env: Environment): Frame {
  if (entry.kind === 'table') return scanTable(entry.table, entry.qualifier, env);
  if (env.expanding.includes(entry.query))
    fail('RECURSIVE_VIEW', `The view ${nameText(entry.qualifier)} reads itself.`);
  const inner = {
    analysis: env.analysis,
    names: entry.names ?? env.names,
    commonTables: [],
    expanding: [...env.expanding, entry.query],
  };
  const frame = env.analysis.analyzeQuery(entry.query, inner);
  // A DataFrame has no name of its own, and keeps the qualifiers of what it reads.
  return entry.qualifier.length === 0 && !entry.columns ? frame : renameFrame(frame, entry.qualifier, entry.columns);
}

function valuesRow(node: Expression, scope: Scope): Argument[] {
  if (node.kind === 'row') return expandArguments(node.items, scope);
  const expr = analyzeExpression(node, scope);
  const isStruct = node.kind === 'call' && node.name.join() === 'struct';
  if (!isStruct || expr.type.kind !== 'struct') return [{ name: undefined, expr }];
  return expr.type.fields.map((_, index) => ({ name: undefined, expr: fieldAt(expr, index) }));
}

function analyzeValues(nodes: readonly Expression[], env: Environment, names?: readonly string[]): Frame {
  const { analysis } = env;
  const scope = scopeOver(NO_FROM, env, 'VALUES');
  const rows = nodes.map((node) => valuesRow(node, scope).map((item) => item.expr));
  const refuse = (sub: string, reason: string): never => fail(`INVALID_INLINE_TABLE.${sub}`, reason);
  if (rows.some((row) => row.length !== rows[0].length))
    refuse('NUM_COLUMNS_MISMATCH', 'The rows of VALUES differ in length.');
  if (names && names.length !== rows[0].length)
    refuse('NUM_COLUMNS_MISMATCH', `VALUES has ${rows[0].length} column(s), but ${names.length} name(s) for them.`);
  if (columnsOf(rows.flat()).size > 0 || rows.some((row) => row.some(isRandom))) {
    refuse(
      'CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
      'VALUES takes constants only. For a subquery, an outer column or a random value, use SELECT.',
    );
  }
  const columns = rows[0].map((_, i) => {
    const types = [...new Set(rows.map((row) => row[i].type))];
    const type = commonType(types, analysis.settings, { strings: false });
    if (type)
      return analysis.ids.column(
        `col${i + 1}`,
        type,
        rows.some((row) => row[i].nullable),
      );
    return refuse(
      'INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
      `Column ${i + 1} of VALUES mixes ${briefList([...new Set(types.map(briefType))])}.`,
    );
  });
  const cast = rows.map((row) => row.map((expr, i): Expr => castTo(expr, columns[i].type, analysis.settings)));
  return frameOf({ kind: 'values', columns, rows: cast }, columns);
}

function analyzeSample(input: Frame, { size, seed }: SampleStep, env: Environment): Frame {
  if ('rows' in size) return limitFrame(input, { limit: size.rows }, env);
  if (!(size.fraction >= 0 && size.fraction <= 1))
    fail('INVALID_PARAMETER_VALUE.RANGE', 'A sample must be from 0 to 100 percent of the rows.');
  const scope = scopeOver(input, env, 'TABLESAMPLE');
  const draw = callFunction('rand', seed === undefined ? [] : [literal(seed, LONG)], scope);
  return { ...input, plan: filter(input.plan, [callFunction('<', [draw, literal(size.fraction, DOUBLE)], scope)]) };
}
