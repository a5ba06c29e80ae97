// Finds Node 24, on which some checks run as well. Its heap is laid out otherwise than that of Node 20.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export function newerNode() {
  if (parseInt(process.versions.node) >= 24) return process.execPath;
  const path = process.env.JSQL_NODE_24 ?? fileURLToPath(new URL('../.cache/node-24/bin/node', import.meta.url));
  if (existsSync(path)) return path;
  throw new Error(
    'This needs Node 24. Name it in JSQL_NODE_24, or run: micromamba create -p .cache/node-24 -c conda-forge nodejs=24',
  );
}
