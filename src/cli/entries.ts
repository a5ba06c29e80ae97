/** The bundle that launch.ts loads. Each entry sets up only the modules that it needs. */
export const entries = {
  command: () => import('./main.js'),
  worker: () => import('../platform/node/worker.js'),
  queries: () => import('../platform/node/query-worker.js'),
};
