import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reading } from '../../storage/read-error.js';

/** The path that a `file:` URL or a leading `~` stands for. */
export function localPath(path: string): string {
  if (/^file:\//i.test(path)) return reading(path, () => fileURLToPath(path.replace(/[?#]/g, encodeURIComponent)));
  if (/^file:/i.test(path)) return path.slice('file:'.length);
  return /^~[/\\]/.test(path) && !existsSync('~') ? join(homedir(), path.slice(2)) : path;
}
