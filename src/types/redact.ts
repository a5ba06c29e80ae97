/** Finds passwords in SQL text and URLs, so that they are neither shown nor kept. */

/** The options that carry a header or a key of S3. */
const SECRET_OPTION = String.raw`header\.[\w.-]+|secretAccessKey|sessionToken|fs\.s3a\.(?:secret\.key|session\.token)`;
/** In the name of a URL's parameter, these tell that its value is secret. */
const SECRET_WORD =
  'token|key(?!word)|secret|signature|auth(?!or(?!iz))|passw|pwd|credential|session|jwt|bearer|appid|(?<=[?&])(?:sig|code|pass)(?==)';

/** The secrets of URLs and of S3. The group `secret` comes last in these too. */
const PLACE_SECRETS: readonly RegExp[] = [
  // https://token@host, https://user:password@host
  /\b(?:https?|s3a?):\/\/(?<secret>[^\s/?'"`]{1,4096})(?=@)/gi,
  // https://host/path?api_key=text
  new RegExp(
    String.raw`[?&](?<=https?://[^\s'"\x60]{1,4096})[\w.%-]{0,64}(?:${SECRET_WORD})[\w.%-]{0,64}=(?<secret>[^\s&#'"\x60]+)`,
    'gi',
  ),
  // `header.Authorization` => 'text', 'secretAccessKey' = "text"
  new RegExp(
    String.raw`[(,]\s*['"\x60]?(?:${SECRET_OPTION})(?:['"\x60]\s*|\s+|(?==))(?:=>?\s*)?r?(?:'|")(?<secret>(?<=')(?:[^'\\]+|\\[^]|'\s*')*|(?:[^"\\]+|\\[^]|"\s*")*)`,
    'gi',
  ),
];

/** In each, the group `secret` comes last. A quote that is never closed hides the rest of the text. */
const SECRETS: readonly RegExp[] = [
  ...PLACE_SECRETS,
  // scheme://user:password@host
  /:\/\/[^\s:/'"]*:(?<secret>(?:[^\n'"\\]|''|\\.){1,512})(?=@)/g,
  // password 'text', 'password' = 'text', password => "text"
  /password['"`]?\s*(?:=>?\s*)?r?'(?<!password')(?<secret>(?:[^'\\]+|\\[^]|'\s*')*)/gi,
  /password['"`]?\s*(?:=>?\s*)?r?"(?<!password")(?<secret>(?:[^"\\]+|\\[^]|"\s*")*)/gi,
  // In a list of options: password'text', and password 1234
  /[(,]\s*password['"](?<secret>[^'"]*)/gi,
  /[(,]\s*password(?:\s*=\s*|\s+)(?<secret>[\w.+-]+)(?=\s*[,)])/gi,
  // ?password=text in a URL
  /[?&;]\w*password=(?<secret>(?:[^&'"\\\n]+|''|\\.)+)/gi,
  // SET my.password = text
  /\bSET\s+[\w.:]*password\s*=\s*(?<secret>[^\s;'"][^;\n]*)/gi,
  // sc://host/;token=text
  /\bsc:\/\/\S*?;token=(?<secret>[^\s;'"]+)/gi,
  // password=text, as in a list of settings
  /password=(?<secret>[^\s&;,)'">][^\s&;'"]*)/gi,
];

/** An error is passed around, so it hides all of a URL's query, whatever the names in it. */
const QUERY = /\?(?<=https?:\/\/[^\s'"`?]{1,4096}\?)(?<secret>[^\s'"`]+)/gi;

/** The text with a star for each character of a password or of a URL's query, so that every offset stays right. */
export function maskSecrets(text: string): string {
  return replaceSecrets(text, (secret) => secret.replace(/[^\n]/g, '*'), [...SECRETS, QUERY]);
}

/** The text with `***` for each password. */
export function redactSecrets(text: string): string {
  return replaceSecrets(text, () => '***');
}

export function isSecretOption(name: string): boolean {
  return new RegExp(`password|^(?:${SECRET_OPTION})$`, 'i').test(name);
}

export function holdsPlaceSecret(text: string): boolean {
  return PLACE_SECRETS.some((pattern) => text.search(pattern) >= 0);
}

function replaceSecrets(text: string, hide: (secret: string) => string, patterns = SECRETS): string {
  if (!/password|:\/\/|header\.|secret|session/i.test(text)) return text;
  return patterns.reduce(
    (done, pattern) =>
      done.replace(pattern, (match, secret: string) =>
        secret === '' ? match : match.slice(0, -secret.length) + hide(secret),
      ),
    text,
  );
}
