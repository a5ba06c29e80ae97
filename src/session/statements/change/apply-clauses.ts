/** Applies the clauses of UPDATE, DELETE and MERGE to a batch of rows. */
import type { EvalContext } from '../../../functions/definition.js';
import { nameText } from '../../../planner/analyzer/names.js';
import { childTypes, type DataType, type Field, type StructType } from '../../../types/data-type.js';
import { locate } from '../../../types/errors.js';
import type { Settings } from '../../../types/settings.js';
import { asStruct } from '../../../vectors/build.js';
import { concatBatches } from '../../../vectors/concat.js';
import { nullsOf, toValues } from '../../../vectors/read.js';
import { take, takeBatch } from '../../../vectors/select.js';
import { structVector, type Batch, type Vector } from '../../../vectors/vector.js';
import { fieldsFor } from '../by-name.js';
import { checkNotNull } from '../not-null.js';
import type { ResolvedClause } from './assignments.js';
import { converter } from './convert.js';

/**
 * `changes` has a clause's number and then the assigned values, as `clauseQuery` gives them. Each of its rows is for the
 * row of `old` that `places` names. The other rows stay, and all keep their order.
 */
export type ApplyClauses = (old: Batch, changes: Batch, places: Int32Array) => Batch;

const DELETED = -1;

/** Setting a field of a NULL struct makes the struct, as in Spark. */
function withField(vector: Vector, type: DataType, steps: readonly number[], change: (old: Vector) => Vector): Vector {
  if (steps.length === 0 || type.kind !== 'struct') return change(vector);
  const [step, ...rest] = steps;
  const { children, length } = asStruct(vector, type);
  return structVector(
    length,
    children.with(step, withField(children[step], type.fields[step].type, rest, change)),
    null,
  );
}

/** `UPDATE SET *` leaves alone the nested fields that the source lacks, unless it makes their struct NULL. */
function withOldFields(fresh: Vector, old: Vector, type: DataType, given: DataType, settings: Settings): Vector {
  if (type.kind !== 'struct' || given.kind !== 'struct') return fresh;
  const [struct, nulls] = [asStruct(fresh, type), nullsOf(fresh)];
  const present = Int32Array.from({ length: fresh.length }, (_, row) => (nulls?.[row] ? -1 : row));
  const children = asStruct(old, type).children.map((child, i) => {
    const [found] = fieldsFor(type.fields[i].name, given, type, settings);
    return found
      ? withOldFields(struct.children[i], child, type.fields[i].type, found.type, settings)
      : take(child, present);
  });
  return { ...struct, children };
}

/** `valueFields` describes the columns of the assigned values. */
export function clauseApplier(
  clauses: readonly ResolvedClause[],
  valueFields: readonly Field[],
  schema: StructType,
  context: EvalContext,
): ApplyClauses {
  let count = 0;
  const setters = clauses.map(({ assignments, isStar, action }) =>
    assignments.map(({ target, steps, type, isEvolved, at }) => {
      const slot = count++;
      const given = valueFields[slot].type;
      const keepsFields = isStar && isEvolved && action === 'update';
      try {
        const convert = converter(given, type, nameText(target), isEvolved, context);
        return (rows: Vector, values: readonly Vector[], picked: Int32Array): Vector =>
          withField(rows, schema, steps, (old) => {
            const fresh = convert(take(values[slot], picked));
            return keepsFields ? withOldFields(fresh, old, type, given, context.settings) : fresh;
          });
      } catch (error) {
        throw locate(error, at);
      }
    }),
  );

  function assigned({ length, columns }: Batch, clause: number, values: readonly Vector[], picked: Int32Array): Batch {
    const whole: Vector = structVector(length, columns, null);
    const { children } = asStruct(
      setters[clause].reduce((rows: Vector, set) => set(rows, values, picked), whole),
      schema,
    );
    checkNotNull(schema.fields, children);
    return { length, columns: children };
  }

  return (old, { columns: [chosen, ...values] }, places) => {
    const numbers = toValues(chosen);
    const parts = [old];
    // For each row of the result, its place among the parts.
    const order = new Int32Array(old.length).map((_, row) => row);
    let next = old.length;
    clauses.forEach(({ action }, clause) => {
      const picked = places.map((_, row) => row).filter((row) => numbers[row] === clause);
      const rows = picked.map((row) => places[row]);
      for (const row of rows) order[row] = action === 'delete' ? DELETED : next++;
      if (action !== 'delete' && rows.length > 0) parts.push(assigned(takeBatch(old, rows), clause, values, picked));
    });
    const kept = order.filter((place) => place !== DELETED);
    return takeBatch(concatBatches(childTypes(schema), parts), kept);
  };
}
