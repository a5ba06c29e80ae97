/** What every thread under Node has: the machine, and storage. */
import { availableParallelism, totalmem } from 'node:os';
import type { Machine } from '../../runtime/machine.js';
import type { StorageHost } from '../../storage/object-store.js';
import { nodeHeap } from './heap.js';
import { localStore } from './local-store.js';
import { temporaryFile } from './temporary.js';
import { threadPool } from './thread-pool.js';
import { systemUser } from './user.js';

export const nodeMachine: Machine & StorageHost = {
  cores: availableParallelism(),
  memory: Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
  threads: threadPool,
  heap: nodeHeap,
  temporaryFile,
  async *encodeBlocks(batches, schema, blocks) {
    yield* (await import('../../formats/write/blocks.js')).encodeBlocks(batches, schema, blocks, nodeMachine);
  },
  user: systemUser,
  nextTurn: () => new Promise((turned) => setImmediate(turned)),
  keepAlive(work) {
    const timer = setInterval(() => {}, 2 ** 30);
    return work.finally(() => clearInterval(timer));
  },
  after(milliseconds, action) {
    const timer = setTimeout(action, milliseconds).unref();
    return () => clearTimeout(timer);
  },
  files: localStore,
  variable: (name) => process.env[name],
  zlib: () => import('./zlib.js'),
};
