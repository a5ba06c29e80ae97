/** Tells archives by their names. */
import { withoutCompression } from '../codecs/index.js';

export function archiveKind(name: string): 'zip' | 'tar' | undefined {
  if (/\.zip$/i.test(name)) return 'zip';
  return /\.(tar|tgz|tbz2?|txz|tzst)$/i.test(withoutCompression(name)) ? 'tar' : undefined;
}

/** A path that leads into an archive, as the path of the archive and the rest. */
export function splitAtArchive(path: string): [archive: string, inner: string] | undefined {
  const names = path.split('/');
  const at = names.findLastIndex((name, i) => i < names.length - 1 && archiveKind(name) !== undefined);
  return at < 0 ? undefined : [names.slice(0, at + 1).join('/'), names.slice(at + 1).join('/')];
}
