// The program of the process that reads SQLite files, which the library holds as text. See src/sources/sqlite/reader-process.ts.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** For the `define` option of esbuild and of Vitest. */
export async function sqliteReaderDefinition() {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../src/sources/sqlite/reader/main.ts', import.meta.url))],
    bundle: true,
    platform: 'node',
    target: 'node20',
    minify: true,
    write: false,
  });
  return { JSQL_SQLITE_READER: JSON.stringify(outputFiles[0].text) };
}
