/** Node as a platform. */
import { SqliteStore } from '../../catalog/sqlite/store.js';
import type { Platform } from '../../session/platform.js';
import { redirectedInput } from './local-store.js';
import { nodeMachine } from './machine.js';
import { startWorker } from './start-worker.js';
import { systemTimeZone } from './time-zone.js';
import { v8 } from './heap.js';

export const nodePlatform: Platform = {
  ...nodeMachine,
  timeZone: systemTimeZone,
  standardInput: () => process.stdin,
  redirectedInput,
  savedTables: (path) => new SqliteStore(path),
  fileWriter: () => import('./write/index.js'),
  startWorker,
  serializer: {
    serialize: (value) => v8().serialize(value),
    deserialize: (bytes) => v8().deserialize(bytes),
  },
  warn: ({ condition, message }) => process.emitWarning(message, { type: 'JsqlWarning', code: condition }),
};
