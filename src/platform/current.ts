/** The platform of this build. The browser build puts browser/index.ts in the place of this file. */
export { nodePlatform as platform } from './node/index.js';
