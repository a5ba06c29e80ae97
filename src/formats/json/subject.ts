/** What the messages about bad records need to know of a table. */
import type { Fault } from '../../json/framer.js';
import type { JsonOptions } from '../../json/options.js';
import type { Subject } from '../../json/problems.js';
import type { Input } from '../../storage/input.js';
import type { Position } from '../../types/position.js';
import { corruptColumnOf, type RecordSchema } from './columns.js';

/** Counting lines means reading the input again, so it is done once for each fault, for as long as its report is cached. */
const positions = new WeakMap<Fault, Position | undefined>();

/** `inputs` are those of the reports that will be described. */
export function subjectOf(
  label: string,
  inputs: readonly Input[],
  { schema, layout }: RecordSchema,
  options: JsonOptions,
): Subject {
  return {
    label,
    options,
    layout,
    hasCorruptColumn: corruptColumnOf(schema.fields, options) !== undefined,
    async locate({ report, fault }) {
      const input = inputs[report].parts?.[fault.part ?? 0] ?? inputs[report];
      if (!positions.has(fault)) positions.set(fault, await input.locate(fault.offset));
      const position = positions.get(fault);
      return position ? `${input.label}:${position.line}:${position.column}` : `${input.label}, byte ${fault.offset}`;
    },
  };
}
