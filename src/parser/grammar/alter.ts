/** ALTER TABLE. */
import { unsupported } from '../../types/errors.js';
import { described, flag, list, many, oneOf, opt, parenthesized, pick, rule, seq, words } from '../notation.js';
import type { Rule, Syntax } from '../notation.js';
import type { ColumnChange, ColumnPosition, Statement } from '../statement.js';
import { string } from './literals.js';
import { identifier, qualifiedName } from './names.js';
import { dataType } from './types.js';

const columnPosition: Rule<ColumnPosition> = rule('columnPosition', () =>
  oneOf(
    'first',
    pick('after', identifier).map((after) => ({ after })),
  ),
);

const addedColumn: Rule<ColumnChange> = rule('addedColumn', () =>
  seq(
    qualifiedName,
    dataType,
    many(
      oneOf(
        'not null',
        seq('comment', string),
        words('default').map((_, at) => unsupported('DEFAULT in a column definition', { at })),
      ),
    ),
    opt(columnPosition),
  ).map(([path, type, options, position]) => ({
    action: 'add',
    path,
    type,
    nullable: !options.includes('not null'),
    position,
  })),
);

const alteredColumn: Rule<ColumnChange> = rule('alteredColumn', () =>
  seq(
    qualifiedName,
    oneOf(
      pick('type', dataType).map((type) => ({ type })),
      words('set not null').map(() => ({ nullable: false })),
      words('drop not null').map(() => ({ nullable: true })),
      columnPosition.map((position) => ({ position })),
      oneOf('comment', 'set default', 'drop default').map((what, at) =>
        unsupported(`ALTER COLUMN with ${what.toUpperCase()}`, { at }),
      ),
    ),
  ).map(([path, change]) => ({ action: 'alter', path, ...change })),
);

function columnList<T>(item: Syntax<T>): Syntax<T[]> {
  return oneOf(parenthesized(item), list(item));
}

const columnChanges: Rule<ColumnChange[]> = rule('columnChanges', () =>
  oneOf(
    seq(oneOf('add column', 'add columns'), columnList(addedColumn)).map(([, added]) => added),
    seq(oneOf('drop column', 'drop columns'), flag('if exists'), columnList(qualifiedName)).map(([, ifExists, paths]) =>
      paths.map((path): ColumnChange => ({ action: 'drop', path, ifExists })),
    ),
    seq('rename column', qualifiedName, 'to', identifier).map(([path, name]): ColumnChange[] => [
      { action: 'rename', path, name },
    ]),
    seq(oneOf('alter', 'change'), opt('column'), list(alteredColumn)).map(([, , altered]) => altered),
  ),
);

export const alter: Rule<Statement> = rule('alter', () =>
  seq(
    'alter',
    oneOf(
      'table',
      oneOf('view', 'database', 'schema', 'namespace').map((what, at) =>
        unsupported(`ALTER ${what.toUpperCase()}`, { at }),
      ),
    ),
    qualifiedName,
    described(
      'ADD COLUMN, DROP COLUMN, RENAME COLUMN, ALTER COLUMN or RENAME TO',
      pick('rename to', qualifiedName).map((to) => ({ kind: 'renameTable' as const, to })),
      columnChanges.map((changes) => ({ kind: 'alterTable' as const, changes })),
      oneOf(...OTHER_CHANGES).map((what, at) => unsupported(`ALTER TABLE with ${what.toUpperCase()}`, { at })),
    ),
  ).map(([, table, change], at) => ({ ...change, table, at })),
);

const OTHER_CHANGES = [
  'set',
  'unset',
  'replace',
  'recover',
  'cluster',
  'partition',
  'add partition',
  'drop partition',
  'add constraint',
  'drop constraint',
];
