/** `JSON_TABLE` in FROM. */
import { LONG } from '../../types/data-type.js';
import type { JsonTableColumn, Relation } from '../ast.js';
import { flag, oneOf, opt, parenthesized, pick, rule, seq, type Rule } from '../notation.js';
import { expression } from './expressions.js';
import { string } from './literals.js';
import { callHolds } from './lookahead.js';
import { identifier } from './names.js';
import { dataType } from './types.js';

type Column = Omit<JsonTableColumn, 'name'>;

const jsonTableColumn: Rule<JsonTableColumn> = rule('jsonTableColumn', () =>
  seq(
    identifier,
    oneOf(
      seq('for ordinality').map((): Column => ({ role: 'ordinality', type: LONG })),
      seq(dataType, flag('exists'), opt(pick('path', string))).map(([type, exists, path]): Column => ({
        role: exists ? 'exists' : 'value',
        type,
        path,
      })),
    ),
  ).map(([name, column]) => ({ name, ...column })),
);

export const jsonTable: Rule<Relation> = rule('jsonTable', () =>
  seq(
    'json_table (',
    expression,
    ',',
    string,
    'columns',
    parenthesized(jsonTableColumn),
    opt(oneOf('null on error', 'error on error')),
    ')',
  )
    // Without COLUMNS, it is a call of a function that the user has given this name.
    .when((parser) => parser.key(1) === '(' && callHolds(parser, 'columns'))
    .map(([json, path, columns, onError], at) => ({
      kind: 'jsonTable',
      json,
      path,
      columns,
      errorOnError: onError === 'error on error',
      at,
    })),
);
