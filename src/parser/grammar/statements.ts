/** Statements. */
import { fail, unsupported, type Span } from '../../types/errors.js';
import type { Expression, Inspection, Located, Query } from '../ast.js';
import { END, Invalid, type Token } from '../lexer.js';
import { described, flag, lookup, many, oneOf, opt, parenthesized, pick, rule, seq, some } from '../notation.js';
import { token, words, type Rule } from '../notation.js';
import type { SqlParser } from '../parser.js';
import type { Statement, StatementOf } from '../statement.js';
import { alter } from './alter.js';
import { copyInto, rowChange } from './changes.js';
import { create, drop, optionList } from './definitions.js';
import { expression } from './expressions.js';
import { string } from './literals.js';
import { isName, startsQuery } from './lookahead.js';
import { identifier, identifierList, qualifiedName } from './names.js';
import { query, queryBody, tableQuery, withClause, withCommonTables } from './queries.js';

function endsStatement({ key }: Token): boolean {
  return key === ';' || key === END;
}

/** Whether the word ahead is followed by more than the rest of a dotted name. */
function isModifier(parser: SqlParser): boolean {
  return !endsStatement(parser.peek(1)) && parser.key(1) !== '.' && parser.key(1) !== ')';
}

export const singleStatement: Rule<Statement> = rule('singleStatement', () => pick(statement, many(words(';'))));

export const singleQuery: Rule<Query> = rule('singleQuery', () => pick(query, many(words(';'))));

const statement: Rule<Statement> = rule('statement', () =>
  described(
    'a statement such as SELECT, CREATE or DESCRIBE',
    seq(opt(withClause), oneOf(queryBody.map(queryStatement), insert, rowChange, outOfScope)).map(
      ([common, body], at): Statement => {
        if (!common) return body;
        return 'query' in body
          ? { ...body, query: withCommonTables(common, body.query, at), at }
          : { ...body, with: common, at };
      },
    ),
    alter,
    copyInto,
    create,
    drop,
    set,
    inspection,
    cache,
    seq('explain', opt(lookup(EXPLAIN_MODES)), statement).map(([mode = 'simple', inner], at): Statement => ({
      kind: 'explain',
      mode,
      statement: inner,
      at,
    })),
    pick('reset', opt(rawText)).map((key, at): Statement => ({ kind: 'reset', key: key && unquoted(key), at })),
    seq('use', opt(oneOf('database', 'schema', 'namespace').when(isModifier)), qualifiedName).map(
      ([, database], at): Statement => ({ kind: 'use', database, at }),
    ),
    pick('truncate table', qualifiedName).map((table, at): Statement => ({ kind: 'truncate', table, at })),
    seq('refresh', opt(words('table').when(isModifier)), qualifiedName).map(([, table], at): Statement => ({
      kind: 'refresh',
      table,
      at,
    })),
  ),
);

const EXPLAIN_MODES = {
  extended: 'extended',
  formatted: 'simple',
  cost: 'extended',
  codegen: 'simple',
  analyze: 'analyze',
} as const;

function queryStatement(body: Query, at: Span, parser: SqlParser): StatementOf<'query'> {
  if (parser.key() === 'insert') unsupported('INSERT after FROM', { at, hint: 'Write INSERT INTO … SELECT … FROM ….' });
  return { kind: 'query', query: body, at };
}

const OUT_OF_SCOPE =
  'declare begin call execute analyze load msck repair comment grant revoke add list ' +
  'replace start commit rollback lock unlock import export open fetch close';

const outOfScope: Rule<never> = rule('outOfScope', () =>
  oneOf(...OUT_OF_SCOPE.split(' ')).map((verb, at) => unsupported(`The ${verb.toUpperCase()} statement`, { at })),
);

const partitionValue: Rule<{ name: string; value?: Expression }> = rule('partitionValue', () =>
  seq(identifier, opt(pick('=', expression))).map(([name, value]) => ({ name, value })),
);

const insert: Rule<StatementOf<'insert' | 'insertDirectory'>> = rule('insert', () =>
  oneOf(
    seq(
      oneOf('insert overwrite directory', 'insert overwrite local directory'),
      opt(string),
      oneOf('using', 'stored as'),
      qualifiedName,
      opt(pick('options', optionList)),
      query,
    ).map(([, path, , format, options = [], body], at) => ({
      kind: 'insertDirectory' as const,
      path,
      format: format.join('.'),
      options,
      query: body,
      at,
    })),
    seq(
      'insert',
      flag('with schema evolution'),
      oneOf('into', 'overwrite'),
      opt('table'),
      qualifiedName,
      opt(pick('partition', parenthesized(partitionValue))),
      flag('by name'),
      opt(identifierList.when((parser) => !startsQuery(parser, 1, true))),
      opt(words('replace').map((_, at) => unsupported('INSERT with REPLACE', { at }))),
      query,
    ).map(([evolves, mode, , table, partition = [], byName, columns, , body], at) => ({
      kind: 'insert' as const,
      table,
      overwrite: mode === 'overwrite',
      columns,
      byName,
      ...(evolves && { evolves }),
      partition,
      query: body,
      at,
    })),
  ),
);

/** The rest of the statement as it was written. */
const rawText: Rule<string> = rule('rawText', () =>
  some(token(Invalid, 'text', (next) => !endsStatement(next))).map((_, { text, start, end }) => text.slice(start, end)),
);

function unquoted(text: string): string {
  return /^`[^]*`$/.test(text) ? text.slice(1, -1).replaceAll('``', '`') : text;
}

function setting(text: string | undefined, at: Span): Statement {
  if (text === undefined || text === '-v') return { kind: 'set', at };
  const equals = text.indexOf('=', text.startsWith('`') ? text.indexOf('`', 1) : 0);
  const key = (equals < 0 ? text : text.slice(0, equals)).trim();
  if (!/^(?:[\w.:-]+|`[^`]+`)$/.test(key)) {
    fail('INVALID_SET_SYNTAX', 'SET takes a key, or key=value. A key with unusual characters needs backticks.', { at });
  }
  return {
    kind: 'set',
    key: unquoted(key),
    value: equals < 0 ? undefined : unquoted(text.slice(equals + 1).trim()),
    at,
  };
}

const set: Rule<Statement> = rule('set', () =>
  oneOf(
    pick('set time zone', oneOf('local', expression)).map((zone, at): Statement => ({
      kind: 'setTimeZone',
      zone: zone === 'local' ? undefined : zone,
      at,
    })),
    oneOf('set var', 'set variable', 'set catalog', 'set role')
      .when((parser) => isName(parser.peek(2)) || parser.key(2) === '(')
      .map((what, at) => unsupported(what.toUpperCase(), { at })),
    pick('set', opt(rawText)).map(setting),
  ),
);

export const inspection: Rule<Inspection> = rule('inspection', () =>
  oneOf(
    show,
    describe,
    pick('summarize', source).map((body, at) => ({ kind: 'summarize' as const, query: body, at })),
  ),
);

const show: Rule<Inspection & Located> = rule('show', () =>
  oneOf(
    seq('show columns', oneOf('in', 'from'), qualifiedName, opt(seq(oneOf('in', 'from'), qualifiedName))).map(
      ([, table, database], at): Inspection & Located => ({
        kind: 'showColumns',
        table: database && table.length === 1 ? [...database[1], ...table] : table,
        at,
      }),
    ),
    seq(
      'show',
      opt(lookup({ user: 'user', system: 'system', all: undefined })),
      oneOf(
        'tables',
        'views',
        'functions',
        lookup({ databases: 'databases', schemas: 'databases', namespaces: 'databases' }),
        oneOf('create', 'partitions', 'tblproperties', 'table', 'catalogs', 'current', 'collations', 'procedures').map(
          (what, at) => unsupported(`SHOW ${what.toUpperCase()}`, { at }),
        ),
      ),
      opt(seq(oneOf('in', 'from'), qualifiedName)),
      opt(
        seq(
          opt('like'),
          oneOf(
            string,
            qualifiedName.map((parts) => parts[parts.length - 1]),
          ),
        ),
      ),
    ).map(([origin, objects, database, pattern], at): Inspection & Located => ({
      kind: 'show',
      objects,
      database: database?.[1],
      pattern: pattern?.[1],
      origin,
      at,
    })),
  ),
);

/** What DESCRIBE and SUMMARIZE look at. */
const source: Rule<Query> = rule('source', () =>
  described(
    'a table, a path in quotes or a query',
    query.when((parser) => parser.key() === '(' || startsQuery(parser, 0)),
    string.map((path, at): Query => ({ kind: 'from', relation: { kind: 'file', path, at }, at })),
    tableQuery,
  ),
);

const describe: Rule<Inspection & Located> = rule('describe', () =>
  seq(
    oneOf('describe', 'desc'),
    oneOf(
      seq(
        words('function').when(isModifier),
        flag(words('extended').when(isModifier)),
        oneOf(
          qualifiedName,
          string.map((name) => [name]),
          rawText.map((operator) => [operator]),
        ),
      ).map(([, extended, name]) => ({ kind: 'describeFunction' as const, name, extended })),
      oneOf('database', 'schema', 'namespace', 'procedure')
        .when(isModifier)
        .map((what, at) => unsupported(`DESCRIBE ${what.toUpperCase()}`, { at })),
      seq(
        opt(oneOf('query', 'table').when(isModifier)),
        opt(oneOf('extended', 'formatted').when(isModifier)),
        source,
      ).map(([, , body]) => ({ kind: 'describe' as const, query: body })),
    ),
  ).map(([, what], at) => ({ ...what, at })),
);

const cache: Rule<Statement> = rule('cache', () =>
  oneOf(
    seq(
      'cache',
      flag('lazy'),
      'table',
      qualifiedName,
      opt(pick('options', optionList)),
      opt(seq(opt('as'), query)),
    ).map(([lazy, table, , body], at): Statement => ({ kind: 'cache', table, lazy, query: body?.[1], at })),
    seq('uncache table', flag('if exists'), qualifiedName).map(([ifExists, table], at): Statement => ({
      kind: 'uncache',
      table,
      ifExists,
      at,
    })),
    words('clear cache').map((_, at): Statement => ({ kind: 'uncache', ifExists: false, at })),
  ),
);
