/**
 * Follows files by polling. Rotation moves a log's text to another file, so a file that is new or changed is first
 * compared with the logs that it could be a copy of, and is read on from where that log stands.
 */
import { MAX_RECORD_BYTES } from '../../json/window.js';
import { codecOfName } from '../../storage/codecs/index.js';
import type { TextOptions } from '../../storage/decode.js';
import type { ObjectInfo, StorageHost } from '../../storage/object-store.js';
import { openFile } from '../../storage/open.js';
import { fail } from '../../types/errors.js';
import { PIECE_BYTES, type Cut, type Feed, type Piece } from './feed.js';
import { identityOf, type Candidate, type Lister } from './lister.js';
import { Cursor, historyOf, Log, SAMPLE_BYTES } from './log.js';
import { liveName, possibleLiveNames } from './rotation.js';

/** A file as it was last read. It has no log until it holds a whole record. */
interface View {
  readonly file: ObjectInfo;
  readonly log: Log | undefined;
  /** Whether it was read to its end. */
  readonly isDone: boolean;
}

/** A log without a file is remembered for this long, since its copy may be listed only later. */
const GRACE = { polls: 5, milliseconds: 60_000 };

export class FileFeed implements Feed {
  readonly hasEnded = false;
  /** By the identity of the file. */
  private views = new Map<string, View>();
  /** By the live name of their first file, the newest first. */
  private readonly logs = new Map<string, Log[]>();
  private polls = 0;
  private hasForgotten = false;
  private isStarting = true;

  constructor(
    private readonly lister: Lister,
    private readonly text: TextOptions | undefined,
    private readonly cut: Cut,
    private readonly host: StorageHost,
  ) {}

  async *poll(): AsyncGenerator<Piece, void> {
    const candidates = await this.lister.list([...this.views.values()].map(({ file }) => file));
    this.keepViews(candidates);
    for (const candidate of this.inReadingOrder(candidates.filter(({ file }) => this.hasChanged(file)))) {
      const file = await this.host.files.stat(candidate.file.label);
      // A rotation is under way. The next listing shows where the files went.
      if (!file || identityOf(file) !== identityOf(candidate.file)) return;
      try {
        yield* this.readFile({ ...candidate, file });
      } catch (error) {
        if ((await this.host.files.stat(file.label))?.version !== file.version) return;
        throw error;
      }
    }
    this.isStarting = false;
    this.forgetLostLogs();
  }

  async rewind(): Promise<boolean> {
    const { files } = await this.lister.listFollowed();
    const followed = new Map(files.map(({ object }) => [identityOf(object), object]));
    const whole = new Set<Log>();
    for (const [identity, { log }] of this.views) {
      const file = followed.get(identity);
      if (file && log && (await this.compare(file, log)) === 'all') whole.add(log);
    }
    if (this.hasForgotten || [...this.logs.values()].flat().some((log) => !log.isHistory && !whole.has(log)))
      return false;
    this.views.clear();
    this.logs.clear();
    return (this.isStarting = true);
  }

  close(): void {}

  /** Drops the views of files that are gone, and notes which logs are still there. */
  private keepViews(candidates: readonly Candidate[]): void {
    const [old, seen] = [this.views, { poll: ++this.polls, time: Date.now() }];
    this.views = new Map();
    for (const { file } of candidates) {
      const view = old.get(identityOf(file));
      if (view) this.views.set(identityOf(file), { ...view, file: { ...view.file, ...placeOf(file) } });
      if (!view?.log) continue;
      view.log.seen = seen;
      view.log.hasMoved ||= file.location !== view.log.location;
    }
  }

  private hasChanged({ size, modifiedAt, ...file }: ObjectInfo): boolean {
    const view = this.views.get(identityOf(file));
    return !view?.isDone || view.file.size !== size || view.file.modifiedAt !== modifiedAt;
  }

  /** Older files first. At the start, though, a followed file must not be taken for a copy of history. */
  private inReadingOrder(candidates: Candidate[]): Candidate[] {
    const rank = ({ file, isFollowed }: Candidate): number =>
      Number(this.isStarting && !isFollowed) * 2 + Number(liveName(file.location) === file.location);
    return candidates.sort((a, b) => rank(a) - rank(b) || a.file.modifiedAt - b.file.modifiedAt);
  }

  private async *readFile(candidate: Candidate): AsyncGenerator<Piece, void> {
    const { file, partition } = candidate;
    let log = await this.logIn(file);
    if (!log && file.size > 0 && !candidate.isFollowed && candidate.mayBeNew && this.isStarting)
      log = this.add(await this.reading(file, (cursor) => historyOf(file.location, cursor)));
    if (log) log.hasMoved ||= file.location !== log.location;
    this.views.set(identityOf(file), { file, log, isDone: false });
    if (file.size > 0 && (log ? !log.isHistory : candidate.mayBeNew)) {
      for await (const bytes of this.recordsOf(file, () => log)) {
        log ??= this.add(new Log(file.location, partition));
        this.views.set(identityOf(file), { file, log, isDone: false });
        const { offset, line } = log;
        log.advance(bytes);
        yield { bytes, origin: log, file, uri: this.host.files.uri(file), partition: log.partition, offset, line };
      }
    }
    this.views.set(identityOf(file), { file, log, isDone: true });
  }

  /** The known log that the file holds, if any. */
  private async logIn(file: ObjectInfo): Promise<Log | undefined> {
    const view = this.views.get(identityOf(file));
    if (view?.log) {
      if (file.size >= view.file.size && (await this.compare(file, view.log)) !== 'other') return view.log;
      view.log.hasMoved = true;
    }
    if (file.size === 0) return undefined;
    const isLive = liveName(file.location) === file.location;
    const related = [...new Set(possibleLiveNames(file.location))].flatMap((name) => this.logs.get(name) ?? []);
    if (related.length === 0) return undefined;
    const head = await this.reading(file, (cursor) => cursor.read(SAMPLE_BYTES));
    for (const log of related.filter((each) => each.startsLike(head))) {
      // A new file in the log's own place continues it only as a longer copy, such as rsync makes.
      const isInPlace = isLive && file.location === log.location;
      if ((isInPlace && log.hasMoved) || (isLive && log.isHistory) || log.offset === 0) continue;
      const match = await this.compare(file, log);
      if (match === 'all' || (match === 'start' && !isInPlace)) return log;
    }
    return undefined;
  }

  /** A file that starts a log has one only after its first records. */
  private async *recordsOf(file: ObjectInfo, logOf: () => Log | undefined): AsyncGenerator<Uint8Array, void> {
    const cursor = new Cursor(await openFile(file, this.text, this.host));
    try {
      await cursor.skipTo(logOf()?.offset ?? 0);
      for (let torn: Uint8Array = new Uint8Array(0), isLast = false; !isLast;) {
        const bytes = await cursor.read(PIECE_BYTES, torn);
        isLast = bytes.length < torn.length + PIECE_BYTES;
        const whole = this.cut(bytes, logOf());
        // Nobody writes on in a complete compressed file.
        const { seek, cutOff } = cursor.source;
        const end = isLast && codecOfName(file.label) && !seek && cutOff === undefined ? bytes.length : whole;
        torn = bytes.subarray(end);
        if (torn.length > MAX_RECORD_BYTES)
          fail('RESOURCE_LIMIT_EXCEEDED', `A line of ${file.label} is larger than ${MAX_RECORD_BYTES >> 20} MB.`);
        if (end > 0) yield bytes.subarray(0, end);
      }
    } finally {
      await cursor.source.close();
    }
  }

  private compare(file: ObjectInfo, log: Log): ReturnType<Log['compare']> {
    return this.reading(file, (cursor) => log.compare(cursor));
  }

  private async reading<T>(file: ObjectInfo, read: (cursor: Cursor) => Promise<T>): Promise<T> {
    const source = await openFile(file, this.text, this.host);
    try {
      return await read(new Cursor(source));
    } finally {
      await source.close();
    }
  }

  private add(log: Log): Log {
    const name = liveName(log.location);
    log.seen = { poll: this.polls, time: Date.now() };
    this.logs.set(name, [log, ...(this.logs.get(name) ?? [])]);
    return log;
  }

  private forgetLostLogs(): void {
    const isKept = ({ seen }: Log): boolean =>
      this.polls - seen.poll < GRACE.polls || Date.now() - seen.time < GRACE.milliseconds;
    for (const [name, logs] of this.logs) {
      if (logs.every(isKept)) continue;
      this.hasForgotten ||= logs.some((log) => !isKept(log) && !log.isHistory);
      if (logs.some(isKept)) this.logs.set(name, logs.filter(isKept));
      else this.logs.delete(name);
    }
  }
}

function placeOf({ label, location }: ObjectInfo): Pick<ObjectInfo, 'label' | 'location'> {
  return { label, location };
}
