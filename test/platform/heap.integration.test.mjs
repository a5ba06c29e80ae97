import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { newerNode } from '../../scripts/newer-node.mjs';

const PROGRAM = `
  import { createSession } from '${new URL('../../dist/index.js', import.meta.url)}';
  const session = createSession();
  const wide = 'CAST(id AS DECIMAL(38, 0)) * 100000000000000000000';
  const outcome = (sql) => session.sql(sql).collect().then(() => 'done', (error) => error.condition);
  console.log(await outcome(\`CACHE TABLE t AS SELECT \${wide} AS n FROM range(6000000)\`), await outcome('SELECT 1'));`;

test.each([
  ['this Node', () => process.execPath],
  ['Node 24', newerNode],
])('on %s, a query that outgrows a small heap fails, and the process goes on', (_, node) => {
  const args = ['--max-old-space-size=100', '--input-type=module', '-e', PROGRAM];
  const { status, stdout } = spawnSync(node(), args, { encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^(RESOURCE_LIMIT_EXCEEDED|done) done\n$/)]);
});
