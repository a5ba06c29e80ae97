/** What `sslmode` and the certificate files mean, by libpq's rules. */
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { booleanOption } from '../../json/options.js';
import { fail } from '../../types/errors.js';
import { reading } from '../../storage/read-error.js';

/** Finds a setting under one of its names, or else in its environment variable. */
export type Setting = (variable: string | undefined, ...names: string[]) => string | undefined;

/** The options of a connection with TLS, or `false` for a plain one. */
export type Encryption = ConnectionOptions | false;

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

/** The kinds of connection to try, in order. */
export function encryptionsToTry(host: string, setting: Setting): readonly Encryption[] {
  const usesSystemRoots = setting('PGSSLROOTCERT', 'sslrootcert') === 'system';
  const mode = sslMode(setting, usesSystemRoots);
  if (mode === 'disable' || host.startsWith('/')) return [false];
  const tls = tlsOptions(mode, setting, usesSystemRoots);
  return mode === 'allow' ? [false, tls] : mode === 'prefer' ? [tls, false] : [tls];
}

function sslMode(setting: Setting, usesSystemRoots: boolean): string {
  const isStrict = booleanOption(setting(undefined, 'ssl')?.replace(/^1$/, 'true') ?? 'false', 'ssl');
  const mode =
    setting(isStrict ? undefined : 'PGSSLMODE', 'sslmode') ?? (isStrict || usesSystemRoots ? 'verify-full' : 'prefer');
  if (!SSL_MODES.includes(mode))
    fail('INVALID_OPTIONS.BAD_VALUE', `\`sslmode\` must be one of ${SSL_MODES.join(', ')}.`);
  if (usesSystemRoots && mode !== 'verify-full')
    fail('INVALID_OPTIONS.BAD_VALUE', `sslmode=${mode} is too weak for sslrootcert=system.`, {
      hint: 'Use sslmode=verify-full. Anyone can get a certificate from a public authority, so the host name must be checked.',
    });
  return mode;
}

/** A file in libpq's folder of the user, if it exists. */
function defaultFile(name: string): string | undefined {
  try {
    const { APPDATA = homedir() } = process.env;
    const path =
      process.platform === 'win32' ? join(APPDATA, 'postgresql', name) : join(homedir(), '.postgresql', name);
    return existsSync(path) ? path : undefined;
  } catch {
    // The user has no home folder.
    return undefined;
  }
}

function readPem(path: string): string {
  const text = reading(path, () => readFileSync(path, 'utf8'));
  // Given empty text for its authorities, Node would trust the public ones instead.
  if (!text.includes('-----BEGIN ')) fail('INVALID_OPTIONS.BAD_VALUE', `${path} is not a PEM file.`);
  return text;
}

function tlsOptions(mode: string, setting: Setting, usesSystemRoots: boolean): ConnectionOptions {
  const file = (option: string, defaultName: string): string | undefined => {
    const path = setting(`PG${option.toUpperCase()}`, option) ?? defaultFile(defaultName);
    return path && readPem(path);
  };
  const ca = usesSystemRoots ? undefined : file('sslrootcert', 'root.crt');
  const cert = file('sslcert', 'postgresql.crt');
  return {
    ca,
    // Node reads only the first list of a text, and a chain needs a list from each of its authorities.
    crl: ca && file('sslcrl', 'root.crl')?.split(/(?<=-----END X509 CRL-----)\s*(?=\S)/),
    cert,
    key: cert && file('sslkey', 'postgresql.key'),
    rejectUnauthorized: mode.startsWith('verify') || ca !== undefined,
    // Anyone can get a certificate from a public authority, so only a private one makes the name needless.
    ...(mode !== 'verify-full' && ca !== undefined && { checkServerIdentity: () => undefined }),
  };
}
