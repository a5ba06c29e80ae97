/** Opens a table over files or a stream for following. */
import type { ReadContext } from '../../planner/table.js';
import { archiveKind } from '../../storage/archives/names.js';
import { DecodedText } from '../../storage/decode.js';
import { listFiles } from '../../storage/listing.js';
import type { ByteChunks } from '../../storage/object-store.js';
import type { OpenStream } from '../../storage/spool.js';
import { placeOf } from '../../storage/stores.js';
import { fail, unsupported } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { listingOptions } from '../files/options.js';
import type { FileTable } from '../files/table.js';
import { FileFeed } from './files.js';
import { Lister } from './lister.js';
import { PieceReader } from './reader.js';
import { StreamFeed } from './stream.js';
import type { Feed } from './feed.js';

export interface Followed {
  readonly feed: Feed;
  readonly reader: PieceReader;
}

export async function openFollowed(table: FileTable, context: ReadContext): Promise<Followed> {
  const { label, host, inputs, spec, settings } = table;
  const { paths = [], takeStream } = inputs;
  if (paths.some((path) => placeOf(path) || archiveKind(path)))
    unsupported(`Following ${label}, which is a URL or an archive,`, { hint: 'Follow local files, or a pipe.' });
  const options = listingOptions(spec.options, settings);
  const listings = await Promise.all(paths.map((path) => listFiles(host.files, path, options)));
  const files = listings.flatMap((listing) => listing.files).map(({ object }) => object);
  const skipped = listings.find((listing) => listing.skipped !== undefined)?.skipped;
  if (skipped !== undefined)
    context.warn({ condition: 'FILES_SKIPPED', message: `Files in subfolders, such as ${skipped}, are not followed.` });

  const format = await table.formatFor(files.length > 0 ? files.map((file) => file.label) : paths);
  const follower =
    (await format.configured.follow?.()) ??
    unsupported(`Following the format \`${format.name}\``, {
      hint: 'JSON Lines, CSV and text can be followed. To load new files as they come, repeat COPY INTO.',
    });
  const [reader, cut, { text }] = [
    new PieceReader(table, format, follower),
    follower.wholeBytes.bind(follower),
    format.configured,
  ];
  const pipe = files.find(({ kind }) => kind === 'pipe');
  if (pipe && files.length > 1) unsupported('Following a pipe together with other files');
  const open = pipe ? host.files.stream?.bind(host.files, pipe) : takeStream?.();
  if (!open) {
    if (takeStream) fail('FAILED_READ_FILE.NO_HINT', `Cannot follow ${label}: an earlier statement has read it.`);
    return { reader, feed: new FileFeed(new Lister(paths, options, host.files), text, cut, host) };
  }
  const stream: Awaited<ReturnType<OpenStream>> & { destroy?(): void } = await open();
  const { chunks } = new DecodedText(bytesOf(stream), text, label, host);
  return { reader, feed: new StreamFeed(label, chunks, cut, context, () => stream.destroy?.()) };
}

async function* bytesOf(stream: AsyncIterable<Uint8Array | string>): ByteChunks {
  for await (const chunk of stream) yield typeof chunk === 'string' ? encodeUtf8(chunk) : chunk;
}
