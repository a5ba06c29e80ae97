/** The scanner's kernel, in AssemblyScript. The build compiles it to WebAssembly; ../kernel-instance.ts loads it. */
import { prepareNumbers } from './numbers';
import { prepareTokens } from './tokens';

export { findSites, prepareEdit } from './edits';
export { elementNode, keyNode, nodesEnd, resetNodes, restNode } from './nodes';
export { locate } from './paths';
export { position, scan, taken, wantSpans } from './records';
export { countByte, findCandidate } from './search';
export { addColumn, clearTape, layOut, resetColumns, textEnd, wideEnd } from './tape';
export { allowNaN } from './values';

prepareTokens();
prepareNumbers();
