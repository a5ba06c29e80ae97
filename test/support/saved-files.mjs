// What the tests of saved tables share.
import { join } from 'node:path';
import { everyType, SPARK_ONLY } from './every-type.mjs';
import { newFolder } from './sessions.mjs';

const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;

export const EVERY_TYPE = everyType({
  ...SPARK_ONLY,
  calendar: ['make_interval(1, 2, 3, 4, 5, 6, 7.000008)', 'make_interval(-1)', 'make_interval(0, 0, 0, 0, 2147483647)'],
  hollow: ['struct()', 'NULL', 'struct()'],
});

export const newFile = () => join(newFolder(), 'saved.db');

/** The arguments for a Node process that runs `body` with `sql(text)` on a session over `db`. */
export function program(db, body) {
  const head = `import { createSession } from '${LIBRARY}';
    const session = createSession({ db: process.argv[1] }), sql = (text) => session.sql(text).collect();`;
  return ['--input-type=module', '-e', `${head} ${body}`, db];
}
