import { spawn } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { systemTimeZone } from '../../src/platform/node/time-zone.js';
import { CLI, folderWith, outcomeOf, type Outcome } from '../support/command.js';
import { MockServer } from '../support/connect-server.js';

function jsqlIn(TZ: string, ...args: string[]): Promise<Outcome> {
  return outcomeOf(spawn(process.execPath, [CLI, ...args], { env: { ...process.env, TZ } }));
}

test.each([
  ['', 'UTC'],
  [':', 'UTC'],
  ['UTC0', 'UTC'],
  ['JST-9', '+09:00'],
  ['GMT+3', '-03:00'],
  ['<+0530>-5:30', '+05:30'],
  ['EST5EDT', 'America/New_York'],
  ['CET-1CEST,M3.5.0,M10.5.0/3', 'Europe/Paris'],
  ['GMT0BST,M3.5.0/1,M10.5.0', 'Europe/London'],
  ['AEST-10AEDT,M10.1.0,M4.1.0/3', 'Australia/Sydney'],
  ['IST-2IDT,M3.4.4/26,M10.5.0', '+02:00'],
  [':/usr/share/zoneinfo/posix/Europe/Oslo', 'Europe/Oslo'],
  ['/no/such/file', 'UTC'],
  ['Europe/Oslo', ''],
])('TZ=%s is the zone "%s"', (variable, zone) => {
  expect(systemTimeZone(variable)).toBe(zone);
});

test("a zone's file is known by its link, or by its rule", (context) => {
  const folder = folderWith(context, { copy: 'TZif2\0\0\nJST-9\n' });
  symlinkSync('../zoneinfo/Europe/Oslo', join(folder, 'localtime'));
  expect(systemTimeZone(`:${join(folder, 'localtime')}`)).toBe('Europe/Oslo');
  expect(systemTimeZone(join(folder, 'copy'))).toBe('+09:00');
});

test.each([
  ['', 'UTC UTC 12'],
  ['Nowhere/Land', 'UTC UTC 12'],
  [':/usr/share/zoneinfo/Europe/Oslo', 'Europe/Oslo CEST 14'],
])('with TZ=%s the name of the zone agrees with its clock', async (variable, text) => {
  const sql = "SELECT current_timezone() AS zone, date_format(TIMESTAMP '2024-07-01 12:00:00Z', 'VV z H') AS text";
  expect(JSON.parse((await jsqlIn(variable, '-e', sql)).stdout)).toEqual({ zone: text.split(' ')[0], text });
});

test.each(['SET TIME ZONE LOCAL', 'RESET'])('%s goes back to the zone that TZ gives', async (statement) => {
  const sql = `SET TIME ZONE 'UTC'; ${statement}; SELECT current_timezone() AS zone`;
  const { stdout } = await jsqlIn('IST-5:30', '-e', sql);
  expect(stdout.trim().split('\n').at(-1)).toBe('{"zone":"+05:30"}');
});

test('a cluster is sent a zone that it knows', async ({ onTestFinished }) => {
  const server = await new MockServer().start();
  onTestFinished(() => server.stop());
  expect(await jsqlIn('UTC0', '--remote', server.url, '-e', 'SELECT 1 AS n')).toMatchObject({ status: 0 });
  expect(server.of('Config')[0].change?.set?.pairs).toContainEqual({ key: 'spark.sql.session.timeZone', value: 'UTC' });
});
