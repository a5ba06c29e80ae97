/** Where a bucket is, and who asks: from the options, or else the `AWS_…` variables, or else a profile. */
import { booleanOption } from '../../json/options.js';
import { optionValue, parsedOption } from '../../parser/options.js';
import { fail, unsupported } from '../../types/errors.js';
import type { Access } from '../place.js';
import { instanceRole } from './instance-role.js';
import { readProfile } from './profile.js';
import type { Credentials } from './sign.js';

export interface S3Settings {
  readonly region: string;
  /** Left out for Amazon's own servers. */
  readonly endpoint?: URL;
  /** Whether the bucket's name goes in the path, and not before the host. */
  readonly isPathStyle: boolean;
  /** Left out for public buckets. */
  readonly credentials?: () => Promise<Credentials>;
}

type Text = string | undefined;

/** The settings of a profile that gets its keys from another service or program. */
const INDIRECT = ['role_arn', 'sso_session', 'sso_start_url', 'credential_process'];

function keys(source: string, accessKeyId: Text, secretAccessKey: Text, sessionToken: Text): S3Settings['credentials'] {
  if (!accessKeyId && !secretAccessKey) return undefined;
  if (!accessKeyId || !secretAccessKey)
    fail('INVALID_OPTIONS', `Only one of the access key and the secret key is in ${source}.`);
  return async () => ({
    accessKeyId: accessKeyId.trim(),
    secretAccessKey: secretAccessKey.trim(),
    sessionToken: sessionToken?.trim(),
  });
}

function profileKeys(name: string, profile: ReadonlyMap<string, string>): S3Settings['credentials'] {
  const indirect = INDIRECT.find((setting) => profile.has(setting));
  if (indirect)
    unsupported(`The setting ${indirect} of the AWS profile \`${name}\``, {
      hint: 'Put its keys in variables first: eval "$(aws configure export-credentials --format env)"',
    });
  const [id, secret, token] = ['access_key_id', 'secret_access_key', 'session_token'].map((key) =>
    profile.get(`aws_${key}`),
  );
  return keys(`the AWS profile \`${name}\``, id, secret, token);
}

function endpointOf(text: string): URL {
  const address = text.includes('://') ? text : `https://${text}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search) return url;
  return fail('INVALID_OPTIONS.BAD_VALUE', 'The S3 endpoint is not of the form https://host:port.');
}

export async function s3Settings(access: Access): Promise<S3Settings> {
  const { options, host } = access;
  const option = (name: string, hadoopName: string): Text =>
    optionValue(options, name) ?? optionValue(options, `fs.s3a.${hadoopName}`);
  const variable = (name: string): Text => host.variable?.(`AWS_${name}`) || undefined;
  const chosen = optionValue(options, 'profile');
  const name = chosen ?? variable('PROFILE') ?? 'default';
  const profile =
    (await readProfile(name, host)) ??
    (name === 'default'
      ? new Map<string, string>()
      : fail('INVALID_OPTIONS.BAD_VALUE', `There is no AWS profile \`${name}\`.`));
  const credentials =
    keys(
      'the options',
      option('accessKeyId', 'access.key'),
      option('secretAccessKey', 'secret.key'),
      option('sessionToken', 'session.token'),
    ) ??
    (parsedOption(options, 'instanceRole', booleanOption) ? instanceRole(access) : undefined) ??
    (chosen === undefined
      ? keys('the AWS_… variables', variable('ACCESS_KEY_ID'), variable('SECRET_ACCESS_KEY'), variable('SESSION_TOKEN'))
      : undefined) ??
    profileKeys(name, profile);
  const endpoint =
    option('endpoint', 'endpoint') ??
    variable('ENDPOINT_URL_S3') ??
    variable('ENDPOINT_URL') ??
    profile.get('endpoint_url');
  const region =
    option('region', 'endpoint.region') ??
    variable('REGION') ??
    variable('DEFAULT_REGION') ??
    profile.get('region') ??
    'us-east-1';
  if (!/^[\w-]+$/.test(region)) fail('INVALID_OPTIONS.BAD_VALUE', 'The S3 region is not of the form eu-west-1.');
  const isPathStyle = parsedOption(options, 'fs.s3a.path.style.access', booleanOption) ?? endpoint !== undefined;
  return { region, endpoint: endpoint === undefined ? undefined : endpointOf(endpoint), isPathStyle, credentials };
}
