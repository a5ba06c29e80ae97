import { defineConfig } from 'vitest/config';
import { kernelDefinition } from './scripts/kernel.mjs';
import { sqliteReaderDefinition } from './scripts/sqlite-reader.mjs';

/** These tests need a real server, Spark or a browser. All others need only Node. */
const INTEGRATION = 'test/**/*.integration.test.{ts,mjs}';

export default defineConfig(async ({ mode }) => ({
  define: { ...(await kernelDefinition()), ...(await sqliteReaderDefinition()) },
  test: {
    ...(mode === 'integration'
      ? { include: [INTEGRATION] }
      : { include: ['test/**/*.test.{ts,mjs}'], exclude: [INTEGRATION], maxWorkers: '100%' }),
    testTimeout: 60_000,
    hookTimeout: 120_000,
    isolate: false,
    // The built package runs as users load it: the runner's own module wrapper makes hot loops ten times slower.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
  },
}));
