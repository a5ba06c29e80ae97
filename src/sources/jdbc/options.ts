/** The options of `USING jdbc`. */
import { booleanOption, countOption } from '../../json/options.js';
import { parseSchema } from '../../parser/index.js';
import type { OptionList } from '../../parser/statement.js';
import type { Field, StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import { redactSecrets } from '../../types/redact.js';
import { didYouMean } from '../../types/suggest.js';

export interface JdbcOptions {
  readonly url?: string;
  /** What follows FROM. */
  readonly from: string;
  /** The table or the query, for a message. */
  readonly shown: string;
  /** Columns whose type the user chose. */
  readonly custom: readonly Field[];
  /** Whether the table has only the columns of `custom`. */
  readonly onlyCustom: boolean;
  readonly fetchSize?: number;
  readonly queryTimeout?: number;
  readonly preferTimestampNtz: boolean;
  readonly pushDownPredicate: boolean;
  readonly pushDownLimit: boolean;
  /** Those of `CONNECTION_NAMES`. */
  readonly connection: OptionList;
}

/** These may also be parameters of a PostgreSQL URL. */
export const CONNECTION_NAMES = [
  'host',
  'port',
  'dbname',
  'user',
  'password',
  'ssl',
  'sslmode',
  'sslrootcert',
  'sslcert',
  'sslkey',
  'sslcrl',
  'currentSchema',
  'options',
  'connectTimeout',
  'connect_timeout',
  'ApplicationName',
  'application_name',
];
const OWN_NAMES = [
  'url',
  'dbtable',
  'query',
  'customSchema',
  'fetchsize',
  'queryTimeout',
  'preferTimestampNTZ',
  'pushDownPredicate',
  'pushDownLimit',
] as const;
/** In Spark these choose a driver class or share out the work. They change no row. */
const IDLE_NAMES = [
  'driver',
  'numPartitions',
  'partitionColumn',
  'lowerBound',
  'upperBound',
  'pushDownAggregate',
  'pushDownOffset',
];

export function isAmong(name: string, names: readonly string[]): boolean {
  return names.some((each) => each.toLowerCase() === name.toLowerCase());
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

const NAME_PART = /"(?:[^"]|"")+"|[\p{L}_][\p{L}\p{N}_$]*/gu;

/** A name is quoted, so that `order` or `user` is a table. Anything else is a FROM clause, as in Spark. */
function tableSql(dbtable: string): string {
  if (!/^n(\.n)*$/.test(dbtable.replace(NAME_PART, 'n'))) return `${dbtable}\n`;
  const fold = (part: string): string => part.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return dbtable.replace(NAME_PART, (part) => (part.startsWith('"') ? part : quoteName(fold(part))));
}

function customFields(text: string): readonly Field[] {
  const type = parseSchema(text);
  if (type.kind === 'struct') return type.fields;
  return fail('INVALID_OPTIONS.BAD_VALUE', 'The option `customSchema` lists columns, as in `id BIGINT, name STRING`.');
}

export function jdbcOptions(pairs: OptionList, schema: StructType | undefined): JdbcOptions {
  const known = [...OWN_NAMES, ...CONNECTION_NAMES, ...IDLE_NAMES];
  const unknown = pairs.find(([name]) => !isAmong(name, known))?.[0];
  if (unknown !== undefined)
    fail('INVALID_OPTIONS.UNKNOWN_OPTION', `There is no jdbc option \`${unknown}\`.`, {
      hint: didYouMean(unknown, known, 1),
    });
  const option = <T>(name: (typeof OWN_NAMES)[number], read: (value: string, name: string) => T): T | undefined => {
    const pair = pairs.findLast(([given]) => isAmong(given, [name]));
    return pair && read(pair[1].trim(), name);
  };
  const [dbtable, query] = [option('dbtable', String), option('query', String)];
  if (!dbtable === !query)
    fail('INVALID_OPTIONS.BAD_VALUE', 'A jdbc source needs either the option `dbtable` or the option `query`.');
  return {
    url: option('url', String),
    from: dbtable ? tableSql(dbtable) : `(${query?.replace(/;$/, '')}\n) AS jsql_query`,
    shown: quoteValue(redactSecrets(dbtable || String(query)).replace(/\s+/g, ' ')),
    custom: schema?.fields ?? option('customSchema', customFields) ?? [],
    onlyCustom: schema !== undefined,
    fetchSize: option('fetchsize', countOption) || undefined,
    queryTimeout: option('queryTimeout', countOption),
    preferTimestampNtz: option('preferTimestampNTZ', booleanOption) ?? false,
    pushDownPredicate: option('pushDownPredicate', booleanOption) ?? true,
    pushDownLimit: option('pushDownLimit', booleanOption) ?? true,
    connection: pairs.filter(([name]) => isAmong(name, CONNECTION_NAMES)),
  };
}
