/** `-o` and `.output`. */
import type { Result } from '../session/backend.js';
import { blocksOfFile, fileFormat } from '../formats/write/encoder.js';
import { writeFile } from '../platform/node/write/index.js';
import type { BlockFormat } from '../planner/physical/plan.js';
import type { OptionList } from '../parser/statement.js';
import { toJsqlError } from '../types/errors.js';
import { UsageError, type Arguments } from './arguments.js';

export interface Destination {
  readonly path: string;
  readonly format: string;
  blocks?(): Promise<BlockFormat | undefined>;
  write(result: Result, tell: (message: string) => void): Promise<void>;
}

/** Without a format, the extension must name one. */
export function destination(path: string, given: string | undefined, args: Arguments): Destination {
  const format = checkedFormat(path, given);
  const options: OptionList = /^[ct]sv$/.test(format)
    ? [
        ['header', String(args.header ?? true)],
        ['escapeFormulas', String(args.escapeFormulas ?? true)],
      ]
    : /^(jsonl?|pretty|raw)$/.test(format) && args.keepNulls === false
      ? [['ignoreNullFields', 'true']]
      : [];
  const write: Destination['write'] = (result, tell) =>
    writeFile(path, result, { format, options }, ({ message }) => tell(message));
  return { path, format, write, blocks: () => blocksOfFile(path, { format, options }) };
}

function checkedFormat(path: string, given: string | undefined): string {
  try {
    return fileFormat(path, given);
  } catch (error) {
    const { reason, hint } = toJsqlError(error);
    throw new UsageError(`${reason} ${hint}`);
  }
}
