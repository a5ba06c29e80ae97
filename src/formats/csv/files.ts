/** The files of one table: their layouts, and how their cells line up as columns. */
import type { ReadContext } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import { quoteName } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { detectLayout } from './detect-layout.js';
import { givenLayout, readHead, tooManyColumns, type Layout } from './layout.js';
import { givenDialect, type ReadOptions } from './options.js';

export interface CsvFile {
  readonly layout: Layout;
  /** For each cell of a row, its column. */
  readonly columns: readonly number[];
}

export interface CsvFiles {
  /** In the order of the inputs. */
  readonly files: readonly CsvFile[];
  readonly names: readonly string[];
  /** The separator of the first file that has a record. */
  readonly delimiter: string;
}

/** Detected files are matched by their headers. Spark, and a list of `declared` names, go by position. */
export async function openFiles(
  inputs: readonly Input[],
  options: ReadOptions,
  declared: readonly string[] | undefined,
  context: ReadContext,
): Promise<CsvFiles> {
  const layouts: Layout[] = [];
  for (const input of inputs) layouts.push(await layoutOf(input, options, declared !== undefined, context));
  const first = layouts.find(({ names }) => names.length > 0);
  const delimiter = first?.dialect.delimiter ?? ',';
  if (options.detect && !declared) return { ...matchedByName(layouts), delimiter };
  // Spark reads the largest file first, and takes the header from that.
  const bySize = [...layouts.keys()].sort((a, b) => inputs[b].size - inputs[a].size).map((i) => layouts[i].names);
  const names = declared ?? bySize.find(({ length }) => length > 0) ?? [];
  if (options.header && !options.enforceSchema) layouts.forEach((layout, i) => checkHeader(layout, names, inputs[i]));
  const columns = [...names.keys()];
  return { files: layouts.map((layout) => ({ layout, columns })), names, delimiter };
}

async function layoutOf(
  input: Input,
  options: ReadOptions,
  isDeclared: boolean,
  context: ReadContext,
): Promise<Layout> {
  if (isDeclared && !options.detect && !options.header && !options.multiLine)
    return { dialect: givenDialect(options), start: 0, line: 1, names: [], header: '' };
  const find = options.detect ? detectLayout : givenLayout;
  const layout = await readHead(input, context, (bytes, isLast) => find(bytes, isLast, options));
  if (layout.names.length > options.maxColumns)
    fail('RESOURCE_LIMIT_EXCEEDED', `The first row of ${input.label} ${tooManyColumns(options)}`);
  return layout;
}

export function matchedByName(layouts: readonly Layout[]): Omit<CsvFiles, 'delimiter'> {
  const names: string[] = [];
  const places = new Map<string, number>();
  const files = layouts.map((layout) => {
    const taken = new Set<string>();
    const columns = layout.names.map((given) => {
      let name = given;
      // Numbering a repeated name may have made another column's name.
      while (taken.has(name.toLowerCase())) name += '_';
      const key = name.toLowerCase();
      taken.add(key);
      if (!places.has(key)) places.set(key, names.push(name) - 1);
      return places.get(key) as number;
    });
    return { layout, columns };
  });
  return { files, names };
}

function checkHeader({ names: found }: Layout, names: readonly string[], { label }: Input): void {
  const differs =
    found.length !== names.length || found.some((name, i) => name.toLowerCase() !== names[i].toLowerCase());
  if (found.length === 0 || !differs) return;
  const list = (some: readonly string[]): string => some.slice(0, 20).map(quoteName).join(', ');
  fail('FAILED_READ_FILE.NO_HINT', `The header of ${label} is ${list(found)}, but the columns are ${list(names)}.`, {
    hint: 'To match cells to columns by position, set the option `enforceSchema` to true.',
  });
}
