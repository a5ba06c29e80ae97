/** The credentials of an EC2 machine's role, from version 2 of its metadata service. Only an option leads here. */
import { cannotRead, Client, type HeaderMap } from '../http/client.js';
import { bodyOf, checkWhole } from '../http/reply.js';
import type { Access } from '../place.js';
import type { Credentials } from './sign.js';

const LABEL = 'the instance role';
const DEFAULT_SERVICE = 'http://169.254.169.254';
const ROLES = '/latest/meta-data/iam/security-credentials/';
/** The service has new credentials at least five minutes before the old ones expire. */
const RENEW_MILLISECONDS = 4 * 60_000;

async function lookUp(client: Client, service: URL): Promise<Credentials> {
  const ask = async (method: string, path: string, headers: HeaderMap): Promise<string> => {
    const credentials = ({ origin }: URL): HeaderMap => (origin === service.origin ? headers : {});
    const reply = await client.send({ url: new URL(path, service), label: LABEL, method, credentials });
    return new TextDecoder().decode(await bodyOf(checkWhole(reply), 1)).trim();
  };
  const token = await ask('PUT', '/latest/api/token', { 'x-aws-ec2-metadata-token-ttl-seconds': '60' });
  const headers = { 'x-aws-ec2-metadata-token': token };
  const [role] = (await ask('GET', ROLES, headers)).split('\n');
  const answer = await ask('GET', ROLES + role, headers);
  try {
    const { AccessKeyId, SecretAccessKey, Token } = JSON.parse(answer) as Record<string, string>;
    return { accessKeyId: AccessKeyId.trim(), secretAccessKey: SecretAccessKey.trim(), sessionToken: Token.trim() };
  } catch {
    return cannotRead(LABEL, 'the metadata service gives no credentials');
  }
}

export function instanceRole(access: Access): () => Promise<Credentials> {
  const address = access.host.variable?.('AWS_EC2_METADATA_SERVICE_ENDPOINT') || DEFAULT_SERVICE;
  if (!URL.canParse(address)) cannotRead(LABEL, 'AWS_EC2_METADATA_SERVICE_ENDPOINT is no URL');
  const client = new Client({
    ...access,
    options: [
      ['timeout', '2'],
      ['retries', '1'],
    ],
  });
  let latest: { at: number; credentials: Promise<Credentials> } | undefined;
  return () => {
    if (!latest || Date.now() - latest.at > RENEW_MILLISECONDS)
      latest = { at: Date.now(), credentials: lookUp(client, new URL(address)) };
    return latest.credentials;
  };
}
