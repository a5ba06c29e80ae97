import { lossWarnings } from '../json/losses.js';
import { jsonOptions, withWideKeys } from '../json/options.js';
import { readValue } from '../json/reader.js';
import { lossesOf, shapeType } from '../json/shape-type.js';
import { newShape, observe } from '../json/shape.js';
import type { DataType } from '../types/data-type.js';
import type { ReadContext } from '../planner/table.js';
import { asText } from '../vectors/build.js';
import type { Batch } from '../vectors/vector.js';

/** The type that covers the JSON in every row of one string column. Text that is no JSON is counted in a warning. */
export async function inferJsonType(rows: AsyncIterable<Batch>, context: ReadContext): Promise<DataType> {
  const options = withWideKeys(jsonOptions([], context.settings));
  const shape = newShape();
  let bad = 0;
  let firstFault = '';
  for await (const batch of rows) {
    const { bytes, starts, ends } = asText(batch.columns[0]);
    for (let row = 0; row < batch.length; row++) {
      if (starts[row] === ends[row]) continue;
      const read = readValue(bytes, starts[row], ends[row], options);
      if ('node' in read) observe(shape, read.node, bytes, options);
      else if (bad++ === 0) firstFault = read.fault;
    }
  }
  if (bad > 0)
    context.warn({
      condition: 'MALFORMED_RECORD_IN_PARSING',
      message: `from_json: ${bad} value(s) are not JSON, and read as NULL. The first: ${firstFault}`,
    });
  for (const warning of lossWarnings(lossesOf(shape, options), 'the input of from_json')) context.warn(warning);
  return shapeType(shape, options);
}
