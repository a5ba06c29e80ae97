/** Writes results to the local disk. */
export { writeFile } from './file.js';
export { writeFolder } from './folder.js';
export { blocksOfFile, blocksOfFolder } from '../../../formats/write/encoder.js';
