/** The views that the command makes of files. Nothing is read before a query needs it. */
import { basename, resolve } from 'node:path';
import type { Engine } from '../session/engine.js';
import { isSqliteFile, sqliteTables } from '../catalog/sqlite/foreign-file.js';
import { archiveKind, splitAtArchive } from '../storage/archives/names.js';
import { isGlob } from '../storage/glob.js';
import { listFiles, type ListedFile } from '../storage/listing.js';
import type { ObjectStore } from '../storage/object-store.js';
import type { SourceSpec } from '../sources/open.js';
import { UsageError } from './arguments.js';
import { isStdin } from './stdio.js';
import { nodeMachine } from '../platform/node/machine.js';
import { BY_EXTENSION, FileTable } from '../sources/files/table.js';
import { withoutCompression } from '../storage/codecs/index.js';
import { shownPath } from '../storage/paths.js';
import { placeOf, storeOf } from '../storage/stores.js';

export interface FileView {
  readonly name: string;
  readonly path: string;
  /** The name that it would have had, if another file had not taken that. */
  readonly wanted?: string;
}

const CHECKED_ENTRIES = 8;

/** A glob is named by the last part of it that is fixed. */
function stemOf(path: string): string {
  let name = basename(resolve(path));
  if (isStdin(path)) return 'stdin';
  if (/[*?]/.test(name) && isGlob(name)) {
    const fixed = name.replace(/[-_. ]*[*?[{][^]*/, '');
    if (fixed === '') return stemOf(resolve(path, '..'));
    name = fixed;
  }
  return withoutCompression(name).replace(/(?<=[^])\.[a-z]\w*$/i, '') || 'data';
}

/** A name that needs no backticks, which a shell would take for its own. */
function identifier(stem: string): string {
  const name = stem.replace(/[\s\x00-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x9f]+/g, ' ').trim();
  return name.replaceAll(' ', '_').replace(/^\d/, '_$&') || 'data';
}

/** The query lists all the files. Here the first few entries of each folder will do, if any of them is a file to read. */
async function firstFiles(path: string): Promise<readonly ListedFile[]> {
  const store = storeOf(path, nodeMachine);
  const list: ObjectStore['list'] = (folder, isWanted, start) => {
    let left = CHECKED_ENTRIES;
    return store.list(folder, (name) => left > 0 && isWanted(name) && left-- > 0, start);
  };
  const options = { recursiveFileLookup: false };
  const few = await listFiles({ ...store, list }, path, options).catch(() => undefined);
  return few?.files.length ? few.files : (await listFiles(store, path, options)).files;
}

/** Gives the names of the path's first files, unless it would take a request or the opening of an archive to know them. */
async function checkPath(path: string): Promise<string[] | undefined> {
  if (isStdin(path)) return [];
  if (placeOf(path) || splitAtArchive(path)) return undefined;
  if (/\.sql$/i.test(path) && !(await isSqliteFile(path)))
    throw new UsageError(`${path} is a script: run it with -f, or with .read in the shell.`);
  try {
    const names = (await firstFiles(path)).map(({ object }) => object.label);
    return names.some(archiveKind) ? undefined : names;
  } catch (error) {
    if (!/^\s*(select|with|from|summarize|describe)\s/i.test(path)) throw error;
    throw new UsageError('SQL goes after -e, as in: jsql -e "SELECT * FROM data" data.json');
  }
}

export class FileViews {
  /** By name in lower case. */
  private readonly views = new Map<string, FileView>();
  /** The other spellings of those names. A later file may take one. */
  readonly aliases = new Set<string>();

  constructor(private readonly engine: Engine) {}

  list(): FileView[] {
    return [...this.views.values()];
  }

  /** A name that is given replaces a view of that name. A name that is derived never does. */
  async add(path: string, given?: string): Promise<FileView[]> {
    // A cluster's paths mean nothing on this machine.
    const files = this.engine.options.remote === undefined ? await checkPath(path) : [];
    if (await isSqliteFile(path)) {
      const tables = await sqliteTables(path);
      // The name that is given goes before those of the tables.
      const prefix = given === undefined ? '' : `${given}_`;
      return Promise.all(
        tables.map(({ name, source }) => this.define(prefix + name, `${path}#${name}`, source, given !== undefined)),
      );
    }
    const source = isStdin(path) ? undefined : { format: BY_EXTENSION, paths: [path], options: [] };
    const view = await this.define(given ?? stemOf(shownPath(path)), path, source, given !== undefined);
    // A wrong option is reported now, and not by the first query that happens to read the view.
    const entry = this.engine.catalog.view([view.name]);
    if (files && entry?.kind === 'table' && entry.table instanceof FileTable) await entry.table.formatFor(files);
    return [view];
  }

  private define(stem: string, path: string, source: SourceSpec | undefined, isGiven: boolean): Promise<FileView> {
    const { engine, views } = this;
    return engine.enqueue(() => {
      const isFree = (name: string): boolean => {
        const holder = views.get(name.toLowerCase());
        if (holder && path === shownPath(path) && resolve(holder.path) === resolve(path)) return true;
        return !engine.catalog.view([name]) || this.aliases.has(name.toLowerCase());
      };
      const wanted = isGiven ? stem : identifier(stem);
      let name = wanted;
      for (let number = 2; !isGiven && !isFree(name); number++) name = `${wanted}_${number}`;
      // `a-b.json` is `a_b`, and also `a-b`; `a.min.json` is `a_min`, and also `a`.
      const spellings = isGiven ? [] : [stem, stem.split('.')[0]];
      const others = spellings.filter((other) => other !== '' && !engine.catalog.view([other]));
      for (const other of others) this.aliases.add(other.toLowerCase());
      this.aliases.delete(name.toLowerCase());
      const entry = source ? ({ kind: 'table', table: engine.openSource(source) } as const) : engine.standardInput();
      for (const each of [name, ...others]) engine.catalog.setView([each], { ...entry, qualifier: [each] });
      const view = { name, path: shownPath(path), wanted: name === wanted ? undefined : wanted };
      views.set(name.toLowerCase(), view);
      return view;
    });
  }
}
