/** Resolves the assignments of UPDATE and MERGE to the columns and nested fields that they set. */
import type { Name } from '../../../parser/ast.js';
import type { FieldAssignment, MergeClause } from '../../../parser/statement.js';
import { fieldIndex, named, nameText, qualifies, sameName } from '../../../planner/analyzer/names.js';
import { asTyped, field, structType, type DataType, type StructType } from '../../../types/data-type.js';
import { fail, locate } from '../../../types/errors.js';
import type { Settings } from '../../../types/settings.js';
import { fieldsFor } from '../by-name.js';
import { evolvedSchema } from './evolve.js';
import { NULL_NODE } from './queries.js';
import { noSuchColumn } from './target.js';

/** The target or the source of a statement. */
export interface Side {
  readonly schema: StructType;
  readonly qualifier: Name;
}

export interface Sides {
  readonly target: Side;
  readonly source?: Side;
  readonly evolves: boolean;
  readonly settings: Settings;
}

export interface ResolvedAssignment extends FieldAssignment {
  /** The place of the column, and then of the field in each struct on the way. */
  readonly steps: readonly number[];
  readonly type: DataType;
  /** Whether the schema has evolved to hold the value. */
  readonly isEvolved: boolean;
}

export interface ResolvedClause extends MergeClause {
  readonly assignments: readonly ResolvedAssignment[];
  readonly isStar: boolean;
}

/** The name without its table. As in a query, the longest qualifier that a column follows wins. */
export function unqualified(name: Name, { schema, qualifier }: Side, settings: Settings): Name {
  const readings = name
    .flatMap((_, at) => (qualifies(name.slice(0, at), qualifier, settings) ? [name.slice(at)] : []))
    .reverse();
  return readings.find(([column]) => named(schema.fields, column, settings).length > 0) ?? readings[0];
}

/** The struct with nothing in it but the field at this path, if it has that field. */
function onlyPath({ fields }: StructType, [step, ...rest]: Name, settings: Settings): StructType | undefined {
  const [found] = named(fields, step, settings);
  if (!found || rest.length === 0) return found && structType([found]);
  const inner = found.type.kind === 'struct' ? onlyPath(found.type, rest, settings) : undefined;
  return inner && structType([field(found.name, inner)]);
}

/** For `SET a.b = source.a.b`, that part of the source's schema. As in Spark, no other assignment evolves a table. */
function copiedPart({ target: name, value }: FieldAssignment, sides: Sides): StructType | undefined {
  const { target, source, settings } = sides;
  if (!source || !sides.evolves || value.kind !== 'name') return undefined;
  const [to, from] = [unqualified(name, target, settings), unqualified(value.parts, source, settings)];
  const isSame = to.length === from.length && to.every((part, i) => sameName(part, from[i], settings));
  return isSame ? onlyPath(source.schema, from, settings) : undefined;
}

/** The target's schema, with what the clauses copy from the source. */
export function schemaAfter(clauses: readonly MergeClause[], sides: Sides & { readonly source: Side }): StructType {
  const { target, source, settings } = sides;
  const assignments = clauses.flatMap((clause) => clause.assignments ?? []);
  const hasStar = clauses.some((clause) => !clause.assignments);
  const parts = hasStar ? [source.schema] : assignments.flatMap((each) => copiedPart(each, sides) ?? []);
  const { fields } = parts.reduce((schema, part) => evolvedSchema(schema, part, settings), target.schema);
  // A computed value may put text into a field that so far held only null.
  const computed = assignments
    .filter((each) => !copiedPart(each, sides))
    .flatMap((each) => named(fields, unqualified(each.target, target, settings)[0], settings));
  return structType(fields.map((each) => (computed.includes(each) ? { ...each, type: asTyped(each.type) } : each)));
}

/** What `*` stands for. With schema evolution, the source may lack columns. */
function starAssignments({ target, source, evolves, settings }: Sides): FieldAssignment[] {
  const { schema, qualifier } = source as Side;
  return target.schema.fields.flatMap(({ name }): FieldAssignment[] => {
    const [found] = fieldsFor(name, schema, target.schema, settings);
    if (!found) return evolves ? [] : noSuchColumn([name], schema.fields, 'source');
    return [{ target: [name], value: { kind: 'name', parts: [...qualifier, found.name] } }];
  });
}

function resolveAssignment(assignment: FieldAssignment, sides: Sides): ResolvedAssignment {
  const { target, settings } = sides;
  const { fields } = target.schema;
  const path = unqualified(assignment.target, target, settings);
  if (named(fields, path[0], settings).length === 0) noSuchColumn(path.slice(0, 1), fields);
  let type: DataType = target.schema;
  const steps: number[] = [];
  for (const name of path) {
    if (type.kind !== 'struct') {
      const reason = `${nameText(path)} cannot be set, since ${nameText(path.slice(0, steps.length))} is no struct.`;
      const hint = "To change an array's elements, set it to transform(a, x -> with_field(x, 'name', …)).";
      fail('DATATYPE_MISMATCH.INVALID_ROW_LEVEL_OPERATION_ASSIGNMENTS', reason, {
        hint: type.kind === 'array' ? hint : undefined,
      });
    }
    steps.push(fieldIndex(type, name, settings));
    type = type.fields[steps[steps.length - 1]].type;
  }
  const { value } = assignment;
  // No column has a default of its own, so DEFAULT is NULL.
  const isDefault = value.kind === 'name' && value.parts.length === 1 && value.parts[0].toLowerCase() === 'default';
  const isColumn = [target, sides.source].some((side) => side && named(side.schema.fields, 'default', settings)[0]);
  const isEvolved = copiedPart(assignment, sides) !== undefined;
  return { ...assignment, target: path, value: isDefault && !isColumn ? NULL_NODE : value, steps, type, isEvolved };
}

function checkDistinct(assignments: readonly ResolvedAssignment[]): void {
  for (const outer of assignments) {
    const inner = assignments.find((each) => each !== outer && outer.steps.every((step, i) => step === each.steps[i]));
    if (!inner) continue;
    const reason = `${nameText(inner.target)} is set more than once.`;
    fail('DATATYPE_MISMATCH.INVALID_ROW_LEVEL_OPERATION_ASSIGNMENTS', reason, { at: inner.at });
  }
}

export function resolveClause(clause: MergeClause, sides: Sides): ResolvedClause {
  const assignments = (clause.assignments ?? starAssignments(sides)).map((assignment) => {
    try {
      return resolveAssignment(assignment, sides);
    } catch (error) {
      throw locate(error, assignment.at);
    }
  });
  checkDistinct(assignments);
  return { ...clause, assignments, isStar: !clause.assignments };
}
