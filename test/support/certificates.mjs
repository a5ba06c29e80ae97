// Certificates for tests, made by the `openssl` command. Each is `{ cert, key }` as PEM text.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs openssl among the input files, and gives the text of the output files. */
function openssl(commands, inputs, outputs) {
  const cwd = mkdtempSync(join(tmpdir(), 'jsql-openssl-'));
  try {
    for (const [name, text] of Object.entries(inputs)) writeFileSync(join(cwd, name), text);
    for (const command of commands) execFileSync('openssl', command.split(' '), { cwd, stdio: 'pipe' });
    return Object.fromEntries(outputs.map((name) => [name, readFileSync(join(cwd, name), 'utf8')]));
  } catch (cause) {
    if (cause.code !== 'ENOENT') throw cause;
    throw new Error('This needs OpenSSL. On Debian or Ubuntu, run `apt-get install openssl`.', { cause });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Without an issuer it signs itself, and can issue others. */
export function newCertificate(name, issuer) {
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name} -keyout key -out cert`;
  if (!issuer) return openssl([request], {}, ['cert', 'key']);
  const signed = `${request} -CA ca -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:${name}`;
  return openssl([signed], { ca: issuer.cert, 'ca.key': issuer.key }, ['cert', 'key']);
}

export function revocationList(issuer, revoked) {
  const config = '[ca]\ndefault_ca = own\n[own]\ndatabase = index\ndefault_md = sha256\ndefault_crl_days = 2\n';
  const command = 'ca -config config -cert ca -keyfile ca.key';
  const inputs = { config, index: '', ca: issuer.cert, 'ca.key': issuer.key, revoked: revoked.cert };
  return openssl([`${command} -revoke revoked`, `${command} -gencrl -out crl`], inputs, ['crl']).crl;
}
