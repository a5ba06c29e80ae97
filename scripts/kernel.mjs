// Compiles the AssemblyScript kernels to WebAssembly. Each result is cached by its source.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);
/** The folder of each kernel, by the constant that holds it. */
const KERNELS = {
  JSQL_KERNEL: 'src/json/kernel/',
  JSQL_PARQUET_KERNEL: 'src/formats/parquet/kernel/',
  JSQL_CSV_KERNEL: 'src/formats/csv/kernel/',
};
const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--importMemory',
  '--noExportMemory',
  '--use',
  'abort=',
];

async function compile(folder) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const args = [`${folder}index.ts`, '--baseDir', fileURLToPath(root), '--outFile', 'kernel.wasm', ...FLAGS];
  const { error, stderr } = await asc.main(args, { writeFile: (_, contents) => void (binary = contents) });
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  return binary;
}

async function inBase64(folder) {
  const source = new URL(folder, root);
  const hash = createHash('sha256').update(FLAGS.join());
  for (const name of readdirSync(source).sort()) hash.update(readFileSync(new URL(name, source)));
  const cached = new URL(`.cache/kernel-${hash.digest('hex').slice(0, 16)}.wasm`, root);
  if (!existsSync(cached)) {
    const binary = await compile(folder);
    mkdirSync(new URL('.cache/', root), { recursive: true });
    writeFileSync(cached, binary);
  }
  return readFileSync(cached).toString('base64');
}

/** The `define` option of a bundler that embeds the kernels. */
export async function kernelDefinition() {
  const definition = {};
  for (const [name, folder] of Object.entries(KERNELS)) definition[name] = JSON.stringify(await inBase64(folder));
  return definition;
}
