/** `.schema [VIEW.PATH] [DEPTH]`. */
import { printable } from '../output/escape.js';
import { wrap } from '../output/width.js';
import { fieldIndex } from '../planner/analyzer/names.js';
import { matchesPattern } from '../session/statements/listings.js';
import type { RunOptions } from '../runtime/run-context.js';
import { structType, type DataType } from '../types/data-type.js';
import { UsageError } from './arguments.js';
import { unquoted, usageError, wordsOf } from './dot-arguments.js';
import { schemaOf, sqlName } from '../session/complete/relations.js';
import { relationNames } from './relations.js';
import { foldToFit, outline, schemaLines } from './schema-lines.js';
import type { Shell } from './shell.js';
import { stdout } from './stdio.js';

/** What the command line, the title, the note on folding and the next prompt take of the screen. */
const SPARE_LINES = 6;
const LEAST_LINES = 10;

/** The names in a path. It may be one that SUMMARIZE or `.find` gave, whose steps into arrays and maps are implied. */
function namesIn(path: string): string[] {
  const steps = path.match(/`(?:[^`]|``)*`|\[[\d*]*\]|\{\w+\}|[^.`[{]+/g) ?? [];
  return steps.filter((step) => !/^[[{]/.test(step)).map((step) => unquoted(step).replaceAll('``', '`'));
}

/** The type at a view and a path into it. A `*` in the last name picks the fields that match it. */
export async function typeAt(shell: Shell, target: string, options: RunOptions): Promise<DataType> {
  const { config } = shell.engine;
  const isView = (name: string): boolean => shell.engine.names().relation([name]) !== undefined;
  const names = isView(target) ? [target] : namesIn(target);
  const isQualified = names.length > 1 && !isView(names[0]);
  const isFile = /^['"]/.test(target);
  const view = isFile
    ? target
    : names
        .splice(0, isQualified ? 2 : 1)
        .map(sqlName)
        .join('.');
  let type: DataType = await schemaOf(shell.engine, `SELECT * FROM ${view}`, options);
  for (const name of isFile ? [] : names) {
    const [label, fields] = outline(type);
    if (fields.length === 0) throw new UsageError(`There is no field ${sqlName(name)} in a value of type ${label}.`);
    const isPattern = name.includes('*') && !fields.some((each) => each.name === name);
    type = isPattern
      ? structType(fields.filter((each) => matchesPattern(each.name, name)))
      : fields[fieldIndex(structType(fields), name, config.settings)].type;
  }
  return type;
}

function depthOf(word: string): number {
  if (/^all$/i.test(word)) return Infinity;
  if (/^[1-9]\d*$/.test(word)) return Number(word);
  throw usageError('.schema [VIEW.PATH] [DEPTH]', 'The depth is a number from 1 up, or all.');
}

export async function schema(shell: Shell, argument: string, signal: AbortSignal | undefined): Promise<void> {
  const views = await relationNames(shell);
  const words = views.includes(argument) ? [argument] : wordsOf(argument);
  if (words.length > 2) throw usageError('.schema [VIEW.PATH] [DEPTH]');
  const hasDepth = words.length === 2 || (/^(\d+|all)$/i.test(argument) && !shell.engine.catalog.view([argument]));
  const depth = hasDepth ? depthOf(words.pop() as string) : undefined;
  if (words.length + views.length === 0) shell.notice('There are no views. .load PATH makes one.');
  for (const target of words.length > 0 ? words : views) {
    const [label, fields] = outline(await shell.working(signal, (options) => typeAt(shell, target, options)));
    const height = stdout.terminal?.rows;
    const fold =
      depth === undefined && height ? foldToFit(fields, Math.max(height - SPARE_LINES, LEAST_LINES)) : undefined;
    const title =
      stdout.paint('bold', printable(target)) + (label === 'struct' ? '' : ` ${stdout.paint('dim', printable(label))}`);
    const lines = [title, ...schemaLines(fields, stdout.paint, fold ?? { depth: depth ?? Infinity, width: Infinity })];
    if (fold)
      lines.push(
        ...wrap(printable(foldingNote(target)), stdout.width ?? Infinity).map((line) => stdout.paint('dim', line)),
      );
    shell.print(lines.map((line) => `${line}\n`).join(''));
  }
}

function foldingNote(target: string): string {
  const parent = target.replace(/\.[^.`]*\*[^.`]*$/, '');
  const ways = /^['"]/.test(target)
    ? []
    : [`.schema ${parent}.NAME opens a field`, `.schema ${parent}.*TEXT* picks fields by name`];
  return `Folded to fit. ${[...ways, `.schema ${target} all shows every line`].join('; ')}.`;
}
