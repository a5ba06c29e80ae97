/** The CSV reader's kernel, in AssemblyScript. The build compiles it to WebAssembly; ../cell-table.ts loads it. */
import { prepareNumbers } from './numbers';

export { convert, gather, setNullLength, textFlags } from './columns';
export { cut, position, rewrittenEnd, setDialect, setShape } from './records';

prepareNumbers();
