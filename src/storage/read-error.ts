/** Words what the system says about an input that cannot be read. */
import { JsqlError } from '../types/errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  EMFILE: 'too many files are open',
};

export function isMissing(error: unknown): boolean {
  const { code } = error as { code?: string };
  return code === 'ENOENT' || code === 'ENOTDIR' || code === 'ENAMETOOLONG';
}

/** What the operating system said about an input, as an error of ours. */
export function readError(error: unknown, label: string): JsqlError {
  if (error instanceof JsqlError) return error;
  if (!(error instanceof Error)) return readError(new Error(String(error)), label);
  if (isMissing(error)) return new JsqlError('PATH_NOT_FOUND', `There is no file ${label}.`, { cause: error });
  const cause = CAUSES[(error as { code?: string }).code ?? ''] ?? error.message;
  return new JsqlError('FAILED_READ_FILE.NO_HINT', `Cannot read ${label}: ${cause}.`, { cause: error });
}

export function reading<T>(label: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw readError(error, label);
  }
}
