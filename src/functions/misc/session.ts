/** Functions that tell about the session and the run. */
import { INT, LONG, STRING, type DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { scalar, type EvalContext, type FunctionDefinition, type ScalarFunction } from '../definition.js';

type Description = Pick<ScalarFunction, 'names' | 'summary' | 'display'> & { readonly result?: string };

function fact(
  { result, ...description }: Description,
  type: DataType,
  read: (context: EvalContext) => Value,
): FunctionDefinition {
  return scalar({
    ...description,
    signature: '',
    example: { sql: `${description.names[0]}()`, result },
    params: [],
    returns: type,
    perQuery: true,
    row: (_, context) => () => read(context),
  });
}

const CATALOG = 'spark_catalog';
/** Spark gives its release, a space, and the name of the build. */
const VERSION = '4.3.0 jsql';

export const sessionFunctions: readonly FunctionDefinition[] = [
  fact(
    { names: ['version'], summary: 'The release of Spark that jsql follows, and the word `jsql`.', result: VERSION },
    STRING,
    () => VERSION,
  ),
  fact(
    { names: ['current_catalog'], summary: 'The name of the catalog. There is only one.', result: CATALOG },
    STRING,
    () => CATALOG,
  ),
  fact(
    {
      names: ['current_schema', 'current_database'],
      summary: 'The name of the database in use.',
      result: 'default',
      display: () => 'current_schema()',
    },
    STRING,
    (context) => context.currentDatabase,
  ),
  fact(
    {
      names: ['current_path'],
      summary: 'The places where the name of a function is looked up, in order.',
      result: `system.builtin,system.session,${CATALOG}.default`,
    },
    STRING,
    (context) => `system.builtin,system.session,${CATALOG}.${context.currentDatabase}`,
  ),
  fact(
    { names: ['current_user', 'session_user', 'user'], summary: 'The name of the user who runs the query.' },
    STRING,
    (context) => context.currentUser ?? 'unknown',
  ),
  fact(
    {
      names: ['spark_partition_id'],
      summary: 'Always 0: jsql treats every input as one partition.',
      result: '0',
      display: () => 'SPARK_PARTITION_ID()',
    },
    INT,
    () => 0,
  ),
  scalar({
    names: ['monotonically_increasing_id'],
    signature: '',
    summary: 'A number for each row, counting from 0.',
    example: { sql: 'monotonically_increasing_id()', result: '0' },
    params: [],
    returns: LONG,
    volatile: true,
    row: () => {
      let next = 0;
      return () => next++;
    },
  }),
];
