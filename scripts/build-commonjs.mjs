// Builds what `require` loads. Before 20.19, Node cannot require an ES module.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asCommonJs, buildAscii } from './bundle.mjs';

const ENTRIES = ['index', 'functions'];

/** Both entries lie in one bundle, so that they share their classes. */
export async function buildCommonJs(shared) {
  const dist = join(shared.absWorkingDir, 'dist');
  await buildAscii({
    ...asCommonJs(shared),
    stdin: {
      contents: ENTRIES.map((name) => `export * as ${name} from './src/api/${name}.ts';`).join('\n'),
      resolveDir: shared.absWorkingDir,
    },
    outfile: join(dist, 'library.cjs'),
  });
  for (const name of ENTRIES)
    writeFileSync(join(dist, `${name}.cjs`), `module.exports = require('./library.cjs').${name};\n`);
}
