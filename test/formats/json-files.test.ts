import { execFileSync } from 'node:child_process';
import { appendFileSync, symlinkSync, utimesSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { nameMatcher, splitPattern } from '../../src/storage/glob.js';
import { decodeScript, readScript } from '../../src/cli/script-file.js';
import { Spool } from '../../src/storage/spool.js';
import { field, INT, LONG, STRING } from '../../src/types/data-type.js';
import { readBatches } from '../../src/vectors/batch-source.js';
import { toRows } from '../../src/vectors/read.js';
import {
  fileTable,
  folderOf,
  newContext,
  read,
  readTable,
  streamTable,
  struct,
  type Options,
} from '../support/json-input.js';
import { FILE_NAME } from '../../src/planner/table.js';
import { nodeMachine } from '../../src/platform/node/machine.js';

const posix = process.platform !== 'win32';

function utf32(text: string): Buffer {
  return Buffer.from(Uint32Array.from(Array.from(text), (char) => char.codePointAt(0) as number).buffer);
}

describe('paths', () => {
  const FILES = {
    'a.json': '{"n":1}',
    'b.jsonl': '{"n":2}',
    'c[1].json': '{"n":3}',
    'c1.json': '{"n":4}',
    'sub/deep/d.json': '{"n":5}',
    _SUCCESS: 'x',
    '.a.json.crc': 'x',
    '_temporary/e.json': 'x',
  };
  const numbers = async (folder: string, path: string, options?: Options): Promise<unknown[]> =>
    (await readTable(fileTable(join(folder, path), options))).rows.flat();

  test.each([
    ['a.json', [1]],
    ['*.json', [1, 4, 3]],
    ['{b,a}.js*', [2, 1]],
    ['c[1].json', [3]],
    ['c[0-9].json', [4]],
    ['[!ac].json?', [2]],
    ['**/d.json', [5]],
    ['sub/**', [5]],
    ['*/deep', [5]],
  ])('%s', async (path, expected) => {
    expect(await numbers(folderOf(FILES), path)).toEqual(expected);
  });

  test('a folder, with and without its subfolders', async () => {
    const folder = folderOf(FILES);
    expect(await readTable(fileTable(folder))).toMatchObject({
      rows: [[1], [2], [4], [3]],
      warnings: [expect.stringContaining('recursiveFileLookup')],
    });
    if (posix) symlinkSync(folder, join(folder, 'sub/loop'));
    expect(new Set(await numbers(folder, '.', { recursiveFileLookup: true, pathGlobFilter: '[ad].*' }))).toEqual(
      new Set([1, 5]),
    );
    await expect(numbers(folder, 'sub')).rejects.toThrow(/recursiveFileLookup/);
  });

  test('files by their age', async () => {
    const folder = folderOf({ 'a.json': '1', 'b.json': '2' });
    utimesSync(join(folder, 'a.json'), 1000, 1000);
    expect(await numbers(folder, '.', { modifiedBefore: '2000-01-01T00:00:00' })).toEqual([1]);
    expect(await numbers(folder, '.', { modifiedAfter: '2000-01-01T00:00:00' })).toEqual([2]);
  });

  test('URIs and file names', async () => {
    const uri = pathToFileURL(join(folderOf({ 'a b.json': '{"n":1}' }), 'a b.json')).href;
    expect((await readTable(fileTable([uri, uri]), { hidden: [field(FILE_NAME, STRING)] })).rows).toEqual([
      [1, uri],
      [1, uri],
    ]);
    expect(() => fileTable('gs://key:secret@bucket/a.json')).toThrow(/^(?!.*secret).*gs:\/\//s);
  });

  test('what is missing is named', async () => {
    const folder = folderOf(FILES);
    await expect(numbers(folder, 'a.jsno')).rejects.toThrow(/PATH_NOT_FOUND.*`a.json`/s);
    await expect(numbers(folder, '*.csv')).rejects.toThrow(/No file matches/);
  });

  test('the root of a pattern may be a drive or a share', () => {
    expect(splitPattern('C:/logs/*/a.json')).toEqual([{ root: 'C:/', names: ['logs', '*', 'a.json'] }]);
    expect(splitPattern('//host/share/*.json')).toEqual([{ root: '//host/share/', names: ['*.json'] }]);
    expect(splitPattern('//?/C:/*.json')).toEqual([{ root: '//?/C:/', names: ['*.json'] }]);
    expect(splitPattern('logs/\\*.json')).toEqual([{ root: '', names: ['logs', '\\*.json'] }]);
  });

  test('a pattern of many stars is quick', () => {
    expect(nameMatcher(`${'*a'.repeat(50)}b`)('a'.repeat(250))).toBe(false);
  });

  test('each query sees the files as they are', async () => {
    const folder = folderOf({ 'a.json': '{"n":1}\n' });
    const table = fileTable(folder);
    expect((await readTable(table)).schema).toBe('n:bigint');
    appendFileSync(join(folder, 'a.json'), '{"n":1.5}\n');
    appendFileSync(join(folder, 'b.json'), '{"m":1}\n');
    expect((await readTable(table)).schema).toBe('m:bigint,n:double');
    expect((await readTable(fileTable(join(folder, 'b.json')))).schema).toBe('m:bigint');
    expect((await readTable(fileTable(folder, { primitivesAsString: true }))).schema).toBe('m:string,n:string');
  });
});

describe('partition folders', () => {
  test.each([
    [['01', '2'], 'int', [1, 2]],
    [['1', '3000000000'], 'bigint', [1, 3e9]],
    [['1', '1.5'], 'double', [1, 1.5]],
    [['1.5', '3000000000'], 'string', ['1.5', '3000000000']],
    [['1', '99999999999999999999'], 'decimal(20,0)', [1n, 99999999999999999999n]],
    [['1970-01-02'], 'date', [1]],
    [['1970-01-01', '1970-01-01 00%3A00%3A01'], 'timestamp', [0, 1e6]],
    [['1', '__HIVE_DEFAULT_PARTITION__'], 'int', [1, null]],
    [['a%2Fb+c', 'true'], 'string', ['a/b+c', 'true']],
  ])('%j are of type %s', async (names, type, values) => {
    const folder = folderOf(Object.fromEntries(names.map((name) => [`k=${name}/a.json`, '{}'])));
    expect(await readTable(fileTable(folder))).toEqual({
      schema: `k:${type}`,
      rows: values.map((value) => [value]),
      warnings: [],
    });
  });

  const FILES = { 'y=1/m=01/a.json': '{"n":1,"y":"x"}', 'y=2/m=02/a.json': '{"n":2}', 'z.json': '{"n":3}' };

  test('filters leave files unread', async () => {
    const table = fileTable(folderOf(FILES));
    expect(await readTable(table)).toMatchObject({
      schema: 'n:bigint,y:int,m:int',
      rows: [
        [1, 1, 1],
        [2, 2, 2],
        [3, null, null],
      ],
    });
    const schema = struct({ n: LONG });
    expect((await readTable(table, { schema, filters: [{ test: '>=', column: 'y', value: 2 }] })).rows).toEqual([[2]]);
    expect((await readTable(table, { schema, filters: [{ test: 'in', column: 'm', values: [1] }] })).rows).toEqual([
      [1],
    ]);
    expect((await readTable(table, { schema, filters: [{ test: 'isNull', column: 'm' }] })).rows).toEqual([[3]]);
  });

  test('a given schema types them, and basePath keeps them', async () => {
    const folder = folderOf(FILES);
    const table = fileTable(join(folder, 'y=2'), { basePath: folder }, struct({ m: STRING, n: INT }));
    expect(await readTable(table)).toMatchObject({ schema: 'n:int,y:int,m:string', rows: [[2, 2, '02']] });
  });

  test('different keys are an error', async () => {
    const folder = folderOf({ 'a=1/x.json': '{}', 'b=1/x.json': '{}' });
    await expect(readTable(fileTable(folder))).rejects.toThrow(/CONFLICTING_PARTITION_COLUMN_NAMES/);
  });
});

describe('encodings', () => {
  const text = '{"c":"é€😀"}\r\n';
  const wide = (mark: string): [string, Buffer][] => [
    ['UTF-8', Buffer.from(mark + text)],
    ['UTF-16LE', Buffer.from(mark + text, 'utf16le')],
    ['UTF-16BE', Buffer.from(mark + text, 'utf16le').swap16()],
    ['UTF-32LE', utf32(mark + text)],
    ['UTF-32BE', utf32(mark + text).swap32()],
  ];

  test.each([...wide(''), ...wide('\ufeff')])('%s (%#)', async (_, bytes) => {
    const expected = { schema: 'c:string', rows: [['é€😀']], warnings: [] };
    expect(await readTable(fileTable(folderOf({ a: bytes })))).toEqual(expected);
    expect(await read(bytes, {}, undefined, 1)).toEqual(expected);
    expect(await read(gzipSync(bytes))).toEqual(expected);
    expect(decodeScript(bytes, 's.sql')).toBe('{"c":"é€😀"}\n');
  });

  test('invalid bytes are reported, with the remedy', async () => {
    const bytes = Buffer.from('{"c":"a"}\n{"c":"\xe9\x80"}', 'latin1');
    expect((await read(bytes)).warnings).toEqual([expect.stringMatching(/t:2:7: .*not valid UTF-8.*`encoding`/)]);
    expect((await read(bytes, { encoding: 'windows-1252' })).rows).toEqual([['a'], ['é€']]);
    await expect(read(Buffer.from('{"c":"\ud800"}', 'utf16le'))).rejects.toThrow(/t:1:7: .*not valid UTF-16LE/);
    await expect(read(Buffer.from('{"c":"\x81"}', 'latin1'), { encoding: 'Shift_JIS' })).rejects.toThrow(
      /not valid Shift_JIS/,
    );
  });

  test('a string that spans lines is the same whatever system saved the script', () => {
    for (const end of ['\n', '\r\n', '\r'])
      expect(decodeScript(Buffer.from(`SELECT 'a${end}b\\r'`), 's.sql')).toBe("SELECT 'a\nb\\r'");
  });

  test('scripts', () => {
    const folder = folderOf({ 's.sql': Buffer.from("SELECT\n 'caf\xe9'", 'latin1') });
    expect(() => readScript(join(folder, 's.sql'))).toThrow(/s.sql:2:6: .*not valid UTF-8/);
    expect(() => readScript(join(folder, 'none.sql'))).toThrow(/PATH_NOT_FOUND/);
    expect(() => readScript(folder)).toThrow(/is a folder/);
  });
});

describe('compression', () => {
  const lines = Array.from({ length: 20_000 }, (_, n) => `{"n":${n},"pad":"${'x'.repeat(100)}"}\n`).join('');
  const zipped = gzipSync(lines);
  const readFile = (content: Uint8Array, options?: Options): ReturnType<typeof readTable> =>
    readTable(fileTable(folderOf({ 'a.json': content }), options), { schema: struct({ n: LONG }) });

  test('gzip of several members', async () => {
    const { rows } = await readFile(
      Buffer.concat([gzipSync('{"n":'), gzipSync(''), gzipSync('-1}\n'), zipped, Buffer.alloc(9)]),
    );
    expect([rows.length, rows[0], rows.at(-1)]).toEqual([20_001, [-1], [19_999]]);
  });

  test('a cut-off stream keeps its complete records', async () => {
    const { rows, warnings } = await readFile(zipped.subarray(0, zipped.length >> 1));
    expect(rows.length).toBeGreaterThan(9000);
    expect(warnings).toEqual([
      expect.stringMatching(new RegExp(`Found 1 .*a.json:${rows.length}:.*gzip stream is cut off`)),
    ]);
    const cut = gzipSync('oops\n{"n":1}\n').subarray(0, -4);
    expect((await readFile(cut)).warnings).toEqual([
      expect.stringMatching(/a.json:1:1.*Also .*gzip stream is cut off/),
    ]);
    await expect(readFile(zipped.subarray(0, -4), { mode: 'FAILFAST' })).rejects.toThrow(/gzip stream is cut off/);
  });

  test('damaged gzip is an error', async () => {
    for (const gap of [1, 600_000]) {
      const padded = Buffer.concat([zipped, Buffer.alloc(gap), zipped]);
      await expect(readFile(padded)).rejects.toThrow(/more data follows its end/);
    }
    const damaged = gzipSync('{"n":1}');
    damaged[damaged.length - 6] ^= 1;
    await expect(readFile(damaged)).rejects.toThrow(/gzip data .* is damaged/);
  });

  test.each([
    ['7z', '7z\xbc\xaf..'],
    ['zip', 'PK\x03\x04..'],
  ])('%s is named', async (name, head) => {
    await expect(readFile(Buffer.from(head, 'latin1'))).rejects.toThrow(name);
    await expect(read(Buffer.from(head, 'latin1'))).rejects.toThrow(name);
  });
});

describe('streams', () => {
  test('with inferRecords, rows and warnings flow before the end', async () => {
    const pipe = new PassThrough();
    const table = streamTable(() => pipe, { inferRecords: 1 });
    const stop = new AbortController();
    const context = newContext(stop.signal);
    pipe.write('{"n":1}\n');
    const schema = await table.schema(context);
    const batches = readBatches(table.scan({ schema, filters: [] }, context));
    const nextRows = async (): Promise<unknown> => toRows((await batches.next()).value ?? { length: 0, columns: [] });
    expect(await nextRows()).toEqual([[1]]);
    pipe.write('{"n":"two","late":1}\n');
    expect(await nextRows()).toEqual([[null]]);
    const waiting = nextRows();
    await vi.waitFor(() => expect(context.warnings).toHaveLength(2), 5000);
    expect(context.warnings).toEqual([expect.stringContaining('t:2:6'), expect.stringContaining('`late`')]);
    stop.abort();
    await expect(waiting).rejects.toThrow(/QUERY_CANCELED/);
    await table.dispose?.();
    expect(pipe.destroyed).toBe(true);
  });

  test('text may be cut inside a surrogate pair', async () => {
    const table = streamTable(async function* () {
      yield* '{"c":"😀"}'.split('');
    });
    expect((await readTable(table)).rows).toEqual([['😀']]);
  });

  test('a failing stream fails each query', async () => {
    const table = streamTable(() => new PassThrough().destroy(new Error('unplugged')));
    await expect(readTable(table)).rejects.toThrow(/Cannot read t: unplugged/);
    await expect(readTable(table)).rejects.toThrow(/Cannot read t: unplugged/);
  });

  test('the spool goes to disk, and lets go of the start of endless input', async () => {
    async function* lines(): AsyncGenerator<string> {
      for (let n = 100; n < 200; n++) yield `${n}\n`;
    }
    const drain = async (spool: Spool): Promise<string> => {
      const [source, bytes] = [spool.open(), Buffer.alloc(500)];
      let length = 0;
      for (let count; (count = await source.read(bytes, length, 7)) > 0;) length += count;
      return bytes.toString('utf8', 0, length);
    };
    const kept = new Spool('t', lines, {}, { memoryBytes: 50 }, nodeMachine);
    const text = await drain(kept);
    expect([text.length, text.slice(-8), await drain(kept)]).toEqual([400, '198\n199\n', text]);
    const endless = new Spool('t', lines, {}, { memoryBytes: 50, segmentBytes: 100 }, nodeMachine);
    expect(await drain(endless)).toBe(text);
    expect(await endless.locate(398)).toMatchObject({ line: 100, column: 3 });
    await expect(drain(endless)).rejects.toThrow(/earlier part/);
    [kept, endless].forEach((spool) => spool.dispose());
  });

  test.runIf(posix)('a named pipe can be queried twice', async () => {
    const path = join(folderOf({}), 'pipe');
    execFileSync('mkfifo', [path]);
    const table = fileTable(path);
    const [first] = await Promise.all([readTable(table), writeFile(path, gzipSync('[{"n":1},{"m":2}]'))]);
    expect(first.rows).toEqual([
      [null, 1],
      [2, null],
    ]);
    expect(await readTable(table)).toEqual(first);
  });
});
