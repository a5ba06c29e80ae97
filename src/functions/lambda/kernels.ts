/** Higher-order functions over a batch: the lambda runs once, on the elements of all its arrays. */
import { intRange, newBytes, newInts } from '../../vectors/allocate.js';
import type { ArrayType, DataType } from '../../types/data-type.js';
import { asBooleans, asList } from '../../vectors/build.js';
import { concat } from '../../vectors/concat.js';
import { rowsWhere } from '../../vectors/loops.js';
import { take } from '../../vectors/select.js';
import { BOOLEAN_NULL, booleanVector, listVector, type ListVector, type Vector } from '../../vectors/vector.js';
import { parentsOf, positionsOf } from '../array/kernels.js';
import type { BatchLambda, LambdaKernel } from '../definition.js';
import type { CallExpr, LambdaExpr } from '../expr.js';

/** What the lambda computes on the way is held for all elements at once, so more than this go row by row. */
const MAX_ELEMENTS = 1 << 17;
/** A fold takes a step for each place in the longest array, which pays only if a step has this many elements. */
const MIN_ELEMENTS_PER_STEP = 16;

function listsOf(call: CallExpr, vector: Vector): ListVector | undefined {
  // A constant would be copied for each row.
  if (vector.form === 'constant') return undefined;
  const lists = asList(vector, call.args[0].type as ArrayType);
  return lists.child.length > 0 && lists.child.length <= MAX_ELEMENTS ? lists : undefined;
}

/** `finish` gets what the lambda gave for each element. */
function eachElement(call: CallExpr, finish: (lists: ListVector, results: Vector) => Vector): LambdaKernel {
  const takesIndex = (call.args[1] as LambdaExpr).params.length === 2;
  return ([vector], [lambda]) => {
    const lists = listsOf(call, vector);
    if (!lists) return undefined;
    const parents = parentsOf(lists.offsets);
    return finish(lists, lambda(takesIndex ? [lists.child, positionsOf(parents)] : [lists.child], parents));
  };
}

export function transformKernel(call: CallExpr): LambdaKernel {
  return eachElement(call, ({ offsets, nulls }, results) => listVector(offsets, results, nulls));
}

export function filterKernel(call: CallExpr): LambdaKernel {
  return eachElement(call, ({ offsets, child, nulls }, results) => {
    const kept = rowsWhere(asBooleans(results).data, 1);
    const keptOffsets = newInts(offsets.length);
    for (let row = 1, count = 0; row < offsets.length; row++) {
      while (count < kept.length && kept[count] < offsets[row]) count++;
      keptOffsets[row] = count;
    }
    return listVector(keptOffsets, take(child, kept), nulls);
  });
}

export function quantifierKernel(call: CallExpr, decisive: number): LambdaKernel {
  return eachElement(call, ({ offsets, nulls, length }, results) => {
    const { data } = asBooleans(results);
    const answers = newBytes(length);
    for (let row = 0; row < length; row++) {
      let answer = nulls !== null && nulls[row] ? BOOLEAN_NULL : 1 - decisive;
      for (let item = offsets[row]; item < offsets[row + 1] && answer !== decisive; item++)
        if (data[item] !== 1 - decisive) answer = data[item];
      answers[row] = answer;
    }
    return booleanVector(answers);
  });
}

export function aggregateKernel(call: CallExpr): LambdaKernel {
  const stateType = (call.args[2] as LambdaExpr).params[0].type;
  return ([vector, start], [merge, finish]) => {
    const lists = listsOf(call, vector);
    if (!lists || longest(lists) * MIN_ELEMENTS_PER_STEP > lists.child.length) return undefined;
    const present = rowsWhere(lists.nulls ?? newBytes(lists.length), 0);
    const states = take(fold(lists, start, merge, stateType), present);
    const places = newInts(lists.length).fill(-1);
    for (let i = 0; i < present.length; i++) places[present[i]] = i;
    return take(finish ? finish([states], present) : states, places);
  };
}

function longest({ offsets, length }: ListVector): number {
  let most = 0;
  for (let row = 0; row < length; row++) most = Math.max(most, offsets[row + 1] - offsets[row]);
  return most;
}

/** Merges the first elements of all rows, then the second ones, and so on. A row drops out at the end of its array. */
function fold({ offsets, child, length }: ListVector, start: Vector, merge: BatchLambda, type: DataType): Vector {
  const finished: Vector[] = [];
  const places = newInts(length);
  let [rows, states, count] = [intRange(0, length), start, 0];
  for (let step = 0; rows.length > 0; step++) {
    const ended = newBytes(rows.length);
    for (let i = 0; i < rows.length; i++) {
      if (offsets[rows[i]] + step < offsets[rows[i] + 1]) continue;
      ended[i] = 1;
      places[rows[i]] = count++;
    }
    finished.push(take(states, rowsWhere(ended, 1)));
    const going = rowsWhere(ended, 0);
    const [next, items] = [newInts(going.length), newInts(going.length)];
    for (let i = 0; i < going.length; i++) items[i] = offsets[(next[i] = rows[going[i]])] + step;
    if (going.length > 0) states = merge([take(states, going), take(child, items)], next);
    rows = next;
  }
  return take(concat(type, finished), places);
}
