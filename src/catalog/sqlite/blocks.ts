/**
 * The blocks that a file of saved tables is made of. A block is only ever read through a reference that holds its
 * checksum, so one that is changed, missing, stale or in another's place is noticed.
 */
import { crc32 } from '../../functions/hash/crc32.js';
import { builtIn } from '../../platform/node/builtin.js';
import type { Connection } from '../../sources/sqlite/driver.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { viewOf } from '../../vectors/allocate.js';
import { Damage, storedBytes } from './contents.js';

export type BlockRef = readonly [block: number, checksum: number];

/** The owner is in the upper bits of an id, so a table's blocks can be dropped even if those that list them are damaged. */
const ID = '((? << 36) | ?)';
const LAST_BLOCK = 2 ** 36 - 1;

const [RAW, DEFLATED] = [0, 1];
const DEFLATED_HEAD = 5;
const MIN_DEFLATED_BYTES = 1024;
/** Inflating takes longer than decoding, so it has to save a good part. */
const MAX_DEFLATED_SHARE = 0.75;

let loaded: typeof import('node:zlib') | undefined;
const zlib = (): typeof import('node:zlib') => (loaded ??= builtIn('node:zlib'));

/** Node has a native CRC-32 from 20.15 on. */
const checksum = (bytes: Uint8Array): number => (zlib().crc32 ?? crc32)(bytes);

function compress(bytes: Uint8Array): Uint8Array {
  const deflated = bytes.length < MIN_DEFLATED_BYTES ? bytes : zlib().deflateRawSync(bytes, { level: 1 });
  if (deflated.length >= bytes.length * MAX_DEFLATED_SHARE) return Buffer.concat([Uint8Array.of(RAW), bytes]);
  const head = Buffer.alloc(DEFLATED_HEAD, DEFLATED);
  head.writeUint32LE(bytes.length, 1);
  return Buffer.concat([head, deflated]);
}

export function decompress(data: Uint8Array): Uint8Array {
  if (data[0] === RAW) return data.subarray(1);
  // With room to spare, zlib fills one buffer and copies nothing.
  const chunkSize = viewOf(data).getUint32(1, true) + 1;
  return storedBytes(zlib().inflateRawSync(data.subarray(DEFLATED_HEAD), { chunkSize }));
}

function statementsOf(connection: Connection) {
  return {
    select: connection.prepare(`SELECT data FROM blocks WHERE id = ${ID}`).pluck(),
    insert: connection.prepare(`INSERT INTO blocks VALUES (${ID}, ?)`),
    delete: connection.prepare(`DELETE FROM blocks WHERE id BETWEEN ${ID} AND ${ID}`),
  };
}

/** The blocks of one owner: the catalog, a table or a view. */
export class Blocks {
  private constructor(
    private readonly statements: ReturnType<typeof statementsOf>,
    readonly owner: number,
    private lastBlock: number,
  ) {}

  static ofCatalog(connection: Connection, lastBlock = 0): Blocks {
    return new Blocks(statementsOf(connection), 0, lastBlock);
  }

  /** New blocks are numbered from after `lastBlock`, so no number is used twice. */
  of(owner: number, lastBlock = 0): Blocks {
    return new Blocks(this.statements, owner, lastBlock);
  }

  /** The block as it is stored, which `decompress` takes. */
  readStored([block, expected]: BlockRef): Uint8Array {
    const data = storedBytes(this.statements.select.get(this.owner, block));
    if (checksum(data) !== expected) throw new Damage('a checksum does not match');
    return data;
  }

  readJson<T>(ref: BlockRef): T {
    return JSON.parse(decodeUtf8(decompress(this.readStored(ref)))) as T;
  }

  write(bytes: Uint8Array): BlockRef {
    const data = compress(bytes);
    this.statements.insert.run(this.owner, ++this.lastBlock, data);
    return [this.lastBlock, checksum(data)];
  }

  writeJson(value: unknown): BlockRef {
    return this.write(encodeUtf8(JSON.stringify(value)));
  }

  free([block]: BlockRef): void {
    this.statements.delete.run(this.owner, block, this.owner, block);
  }

  freeAll(): void {
    this.statements.delete.run(this.owner, 0, this.owner, LAST_BLOCK);
  }
}
