import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  // The built page works from any folder of a static host.
  base: './',
  // The playground uses this clone's browser build, as another project would use the package.
  resolve: { alias: { jsql: fileURLToPath(new URL('../dist/browser/index.js', import.meta.url)) } },
  worker: { format: 'es' },
  build: {
    chunkSizeWarningLimit: 2500,
    modulePreload: { polyfill: false },
    rolldownOptions: { checks: { pluginTimings: false } },
  },
  preview: { host: '127.0.0.1' },
});
