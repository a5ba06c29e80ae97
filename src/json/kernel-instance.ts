/** Loads the WebAssembly kernel, and keeps instances of it for reuse. */
import { fail } from '../types/errors.js';
import { isExactDouble } from '../types/float.js';
import { decodeUtf8 } from '../types/utf8.js';
import { INPUT, INPUT_BYTES, MEMORY_BYTES, POWER_RANGE, POWERS } from './kernel/layout.js';

/** The compiled kernel in base 64. The build puts it here. */
declare const JSQL_KERNEL: string;

interface Counter {
  readonly value: number;
}

/** See kernel/ for what these do. A flag is 0 or 1. */
interface Exports {
  resetNodes(maxKeys: number, rootKeys: number): void;
  keyNode(parent: number, key: number, length: number): number;
  elementNode(node: number): number;
  restNode(node: number): number;
  resetColumns(): void;
  addColumn(node: number, form: number, owner: number): number;
  allowNaN(allowed: number): void;
  wantSpans(wanted: number): void;
  scan(
    start: number,
    stop: number,
    end: number,
    hit: number,
    inArray: number,
    firstRow: number,
    endRow: number,
  ): number;
  layOut(rows: number): number;
  clearTape(): void;
  locate(rows: number, count: number, uniqueKeys: boolean): number;
  prepareEdit(stepCount: number, isRemoval: number, depthLimit: number): void;
  findSites(rows: number, count: number, address: number, room: number): number;
  findCandidate(from: number, end: number, needle: number, length: number, units: number): number;
  countByte(from: number, end: number, byte: number): number;
  readonly position: Counter;
  readonly taken: Counter;
  readonly nodesEnd: Counter;
  readonly textEnd: Counter;
  readonly wideEnd: Counter;
}

export interface Kernel {
  readonly exports: Exports;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The part of `bytes` that input is read into. */
  readonly input: Uint8Array;
}

const PAGE_BYTES = 64 * 1024;
/** The kernel's addresses are signed 32-bit integers. */
const MAX_PAGES = 2 ** 31 / PAGE_BYTES - 1;
const MAX_IDLE = 2;

let compiled: WebAssembly.Module | undefined;
const idle: Kernel[] = [];

export function kernelModule(): WebAssembly.Module {
  if (compiled) return compiled;
  const text = atob(JSQL_KERNEL);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return (compiled = new WebAssembly.Module(binary));
}

/** A worker thread takes the main thread's module, with the machine code that was made for it. */
export function adoptKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

export function acquireKernel(): Kernel {
  return idle.pop() ?? newKernel(INPUT_BYTES, 0);
}

export function releaseKernel(kernel: Kernel): void {
  if (idle.length < MAX_IDLE) idle.push(kernel);
}

/** A kernel with this much room for input, and `spareBytes` after that. */
export function newKernel(inputBytes: number, spareBytes: number): Kernel {
  const pages = Math.ceil((MEMORY_BYTES - INPUT_BYTES + inputBytes + spareBytes) / PAGE_BYTES);
  if (pages > MAX_PAGES) fail('RESOURCE_LIMIT_EXCEEDED', 'The JSON text is too large to work on in one piece.');
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const [bytes, view] = [new Uint8Array(memory.buffer), new DataView(memory.buffer)];
  const numbers = {
    parseDouble: (start: number, end: number) => Number(decodeUtf8(bytes, start, end)),
    isExactDouble: (start: number, end: number) => isExactDouble(decodeUtf8(bytes, start, end)),
    fillPower(exponent: number): void {
      const [bits, binaryExponent] = leadingBits(exponent);
      view.setBigUint64(POWERS + (exponent + POWER_RANGE) * 16, bits, true);
      view.setInt32(POWERS + (exponent + POWER_RANGE) * 16 + 8, binaryExponent, true);
    },
  };
  const { exports } = new WebAssembly.Instance(kernelModule(), { env: { memory }, numbers });
  return { exports: exports as unknown as Exports, bytes, view, input: bytes.subarray(INPUT, INPUT + inputBytes) };
}

/** The 64 bits b and the e for which b × 2^e is just at or below the power of ten. */
function leadingBits(exponent: number): [bigint, number] {
  const headroom = 1024;
  const power = 10n ** BigInt(Math.abs(exponent));
  const scaled = exponent < 0 ? (1n << BigInt(headroom)) / power : power << BigInt(headroom);
  const excess = scaled.toString(2).length - 64;
  return [scaled >> BigInt(excess), excess - headroom];
}
