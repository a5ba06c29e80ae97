/** The scan of a table, with the hidden columns that the query may read. */
import { literal } from '../../functions/expr.js';
import type { Name } from '../../parser/ast.js';
import { STRING } from '../../types/data-type.js';
import type { Scan } from '../plan.js';
import { FILE_NAME, type Table } from '../table.js';
import { noteInferredTable } from './missing-fields.js';
import { named } from './names.js';
import { frameOf, type Environment, type Frame, type NamedColumn } from './scope.js';

export function scanTable(given: Table, qualifier: Name, { analysis }: Environment): Frame {
  const { ids, tables, host, settings } = analysis;
  const { table, schema } = host.open(given);
  if (settings.missingFields === 'null' && table.isInferred) noteInferredTable(schema, analysis);
  const columns = schema.fields.map(({ name, type, nullable }) => ids.column(name, type, nullable));
  // In a sandbox they would show what the program's views leave out. A real column of the same name wins.
  const hidden = (host.context.sandboxed && !table.isInternal ? [] : (table.hiddenColumns ?? []))
    .filter(({ name }) => host.hiddenColumns.has(name.toLowerCase()))
    .filter(({ name }) => name === FILE_NAME || named(schema.fields, name, settings).length === 0)
    .map(({ name, type, nullable }) => ids.column(name, type, nullable));
  const scan: Scan = {
    kind: 'scan',
    table: tables.includes(table) ? tables.indexOf(table) : tables.push(table) - 1,
    label: table.label,
    columns,
    hidden: hidden.length > 0 ? hidden : undefined,
    filters: [],
    estimatedBytes: table.estimatedBytes?.(),
  };
  const bindings = hidden
    .filter(({ name }) => name !== FILE_NAME)
    .map((expr): NamedColumn => ({ name: expr.name, qualifier, expr, hidden: true, ofSource: true }));
  return {
    plan: scan,
    columns: [...frameOf(scan, columns, qualifier).columns, ...bindings],
    fileName: hidden.find(({ name }) => name === FILE_NAME) ?? literal('', STRING),
  };
}
