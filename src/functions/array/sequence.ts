/** `sequence`, over integers, dates and timestamps. */
import { newDoubles, newInts } from '../../vectors/allocate.js';
import { briefList, briefType } from '../../types/brief.js';
import { arrayType, isDatetime, isIntegral, type DataType } from '../../types/data-type.js';
import { DAY, floorDiv, minus, negate, plus, times, truncDiv, truncMod } from '../../types/datetime/micros.js';
import { dateOf, midnight, shiftDays } from '../../types/datetime/shift.js';
import { fail } from '../../types/errors.js';
import type { CalendarInterval, Long, Value } from '../../types/value.js';
import { asNumbers } from '../../vectors/build.js';
import { MAX_BATCH_BYTES } from '../../vectors/memory.js';
import { eitherNull } from '../../vectors/read.js';
import { listVector, numberVector } from '../../vectors/vector.js';
import { isInterval } from '../cast/rules.js';
import { typeMismatch } from '../checks.js';
import { castTo, commonType } from '../coercion.js';
import { scalar, type Call, type EvalContext, type Kernel, type Resolution, type RowFunction } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { checkLength } from './elements.js';

/** The direction of a step is judged as if every month had this many days. */
const SHORTEST_MONTH = 28;

function resolve({ args, settings }: Call): Resolution {
  const byInterval = args.length === 3 && isInterval(args[2].type);
  const bounds = byInterval ? args.slice(0, 2) : args;
  const type = commonType(
    bounds.map((arg) => arg.type),
    settings,
  );
  if (!type || !(isIntegral(type) ? !byInterval : isDatetime(type) && bounds.length === 2)) {
    const given = briefList(args.map((arg) => briefType(arg.type)));
    const reason = `\`sequence\` takes integers, or two dates or timestamps and an interval, but got ${given}.`;
    return typeMismatch('SEQUENCE_WRONG_INPUT_TYPES', reason);
  }
  return {
    type: arrayType(type, false),
    args: args.map((arg, i) => (i < bounds.length ? castTo(arg, type, settings) : arg)),
  };
}

function badStep(why = 'must lead from the start towards the stop'): never {
  return fail('INVALID_PARAMETER_VALUE.STEP', `The step of \`sequence\` ${why}.`);
}

function countSteps(start: Long, stop: Long, step: Long, context: EvalContext): number {
  if (start === stop) return 1;
  if (step === 0 || step > 0 !== stop > start) badStep();
  const steps = step > 0 ? floorDiv(minus(stop, start), step) : floorDiv(minus(start, stop), negate(step));
  const length = Number(steps) + 1;
  checkLength(length, 'sequence', context);
  return length;
}

function integers(start: Long, stop: Long, step: Long, context: EvalContext): Long[] {
  const length = countSteps(start, stop, step, context);
  const values = [start];
  for (let i = 1; i < length; i++) values.push(plus(values[i - 1], step));
  return values;
}

/** Months and days move the local date; the rest is elapsed time. Each element is measured from the start. */
function instants(start: Long, stop: Long, step: CalendarInterval, zone: string, context: EvalContext): Long[] {
  const estimate = plus(step.micros, times(step.months * SHORTEST_MONTH + step.days, DAY));
  countSteps(start, stop, estimate, context);
  if (start === stop) return [start];
  const [low, high] = start < stop ? [start, stop] : [stop, start];
  const values = [start];
  for (let i = 1; ; i++) {
    const next = plus(shiftDays(start, i * step.months, i * step.days, zone), times(step.micros, i));
    if (start < stop ? next < start : next > start) badStep();
    if (next < low || next > high) return values;
    checkLength(values.push(next), 'sequence', context);
    if (i % 4096 === 0) context.checkTime();
  }
}

function asCalendarInterval(step: Value, type: DataType): CalendarInterval {
  if (type.kind === 'year_month') return { months: step as number, days: 0, micros: 0 };
  if (type.kind === 'calendar_interval') return step as CalendarInterval;
  return { months: 0, days: Number(truncDiv(step as Long, DAY)), micros: truncMod(step as Long, DAY) };
}

function dates(start: number, stop: number, step: CalendarInterval, context: EvalContext): Long[] {
  if (step.months === 0 && step.days === 0) badStep('over dates must be at least a day');
  if (step.months === 0 && step.micros === 0) return integers(start, stop, step.days, context);
  const zone = context.settings.timeZone;
  return instants(midnight(start, zone), midnight(stop, zone), step, zone, context).map((each) => dateOf(each, zone));
}

function sequenceRow({ args }: CallExpr, context: EvalContext): RowFunction {
  const { type } = args[0];
  if (isIntegral(type)) {
    return (start: Long, stop: Long, step: Long = start <= stop ? 1 : -1) => integers(start, stop, step, context);
  }
  const zone = type.kind === 'timestamp_ntz' ? 'UTC' : context.settings.timeZone;
  return (start: Long, stop: Long, given?: Value) => {
    const step =
      given === undefined
        ? { months: 0, days: start <= stop ? 1 : -1, micros: 0 }
        : asCalendarInterval(given, args[2].type);
    if (type.kind === 'date') return dates(start as number, stop as number, step, context);
    if (step.months === 0 && step.days === 0) return integers(start, stop, step.micros, context);
    return instants(start, stop, step, zone, context);
  };
}

/** It leaves a batch that is too large to the per-row code, which has the batch cut. */
function integerKernel(context: EvalContext): Kernel {
  return (args, length) => {
    const vectors = args.map(asNumbers);
    if (vectors.some(({ wide }) => wide !== null)) return undefined;
    const nulls = vectors.map((vector) => vector.nulls).reduce(eitherNull);
    const [starts, stops, steps] = vectors.map((vector) => vector.data);
    const stepAt = (row: number): number => (steps ? steps[row] : starts[row] <= stops[row] ? 1 : -1);
    const offsets = newInts(length + 1);
    for (let row = 0, total = 0; row < length; row++) {
      if (nulls === null || !nulls[row]) total += countSteps(starts[row], stops[row], stepAt(row), context);
      if (row > 0 && 8 * total > 2 * MAX_BATCH_BYTES) return undefined;
      offsets[row + 1] = total;
    }
    const data = newDoubles(offsets[length]);
    for (let row = 0, item = 0; row < length; row++) {
      const step = stepAt(row);
      for (let value = starts[row]; item < offsets[row + 1]; value += step) data[item++] = value;
    }
    return listVector(offsets, numberVector(data, null), nulls);
  };
}

export const sequence = scalar({
  names: ['sequence'],
  signature: 'start, stop[, step]',
  summary:
    'The integers, dates or timestamps from `start` to `stop` inclusive. The step is an integer or an interval: by default 1 or one day, up or down.',
  example: {
    sql: "sequence(DATE'2024-01-31', DATE'2024-03-31', INTERVAL 1 MONTH)",
    result: '[2024-01-31,2024-02-29,2024-03-31]',
  },
  params: ['any', 'any', 'any'],
  optional: 1,
  returns: resolve,
  row: sequenceRow,
  batch: ({ args }, context) => (isIntegral(args[0].type) ? integerKernel(context) : undefined),
});
