/** Makes a session's engine, with the backend that its options ask for. */
import { Engine, type EngineOptions } from '../session/engine.js';
import { LocalBackend } from '../session/local-backend.js';
import { fail } from '../types/errors.js';
import { WorkerBackend } from '../worker/backend.js';
import { parseAddress } from './address.js';
import { RemoteBackend } from './backend.js';
import { refuse } from './refuse.js';

export function createEngine(options: EngineOptions): Engine {
  if (options.remote === undefined)
    return new Engine(options, (engine) => new (options.worker ? WorkerBackend : LocalBackend)(engine));
  if (options.worker) refuse('`worker: true`', { hint: 'The cluster runs the queries, so leave it out.' });
  const address = parseAddress(options.remote);
  if (options.db !== undefined)
    refuse('A file of saved tables (--db)', { hint: 'The cluster keeps saved tables in its own catalog.' });
  if (options.limits?.sandboxed)
    fail('INVALID_ARGUMENT', 'A session cannot be both a sandbox and remote: jsql cannot bound what a cluster does.');
  // The text may hold a token.
  return new Engine({ ...options, remote: address.endpoint }, (engine) => new RemoteBackend(engine, address));
}
