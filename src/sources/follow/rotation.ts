/** The names that rotation gives to old files. */
import { withoutCompression } from '../../storage/codecs/index.js';

const SUFFIX = /(?:\.(?:\d[\d_T-]*|old|bak)|(?<=\.\w+)-\d[\d_T-]*)$/;
const INFIX = /[._-]\d[\d._T-]*(?=\.\w+$)/;

/** `app.log`, for `app.log.1`, `app.log-20260301` and `app.log.2.gz`. */
export function liveName(path: string): string {
  return withoutCompression(path).replace(SUFFIX, '');
}

/** Also `app.log` for `app-2026-03-01.log`, which may as well be a log of its own. */
export function possibleLiveNames(path: string): string[] {
  return [liveName(path), liveName(path).replace(INFIX, '')];
}
