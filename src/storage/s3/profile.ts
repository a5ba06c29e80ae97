/** Reads a profile from the two files of the AWS command. */
import type { StorageHost } from '../object-store.js';
import { readExactly } from '../readers.js';

async function textOf(path: string, { files }: StorageHost): Promise<string> {
  const file = await files.stat(files.normalize(path));
  if (file?.kind !== 'file') return '';
  const reader = await files.open(file);
  try {
    return new TextDecoder().decode(await readExactly(reader, 0, file.size, file.label));
  } finally {
    await reader.close();
  }
}

/** `undefined` if there is no section of any of these titles. Settings that are indented below another are left out. */
function sectionOf(text: string, titles: readonly string[]): [string, string][] | undefined {
  let settings: [string, string][] | undefined;
  let [isInside, isNested] = [false, false];
  for (const line of text.split(/\r\n?|\n/)) {
    const title = /^\s*\[([^\]]*)\]/.exec(line)?.[1].trim().replace(/\s+/, ' ');
    if (title !== undefined && (isInside = titles.includes(title))) settings ??= [];
    const [, indent, name, value] = /^(\s*)(\w+)\s*=(.*)$/.exec(line) ?? [];
    if (!isInside || name === undefined || (isNested && indent !== '')) continue;
    isNested = value.trim() === '';
    if (!isNested) settings?.push([name.toLowerCase(), value.trim()]);
  }
  return settings;
}

export async function readProfile(name: string, host: StorageHost): Promise<Map<string, string> | undefined> {
  if (!host.variable) return undefined;
  const config = await textOf(host.variable('AWS_CONFIG_FILE') || '~/.aws/config', host);
  const secrets = await textOf(host.variable('AWS_SHARED_CREDENTIALS_FILE') || '~/.aws/credentials', host);
  const sections = [
    sectionOf(config, [`profile ${name}`, ...(name === 'default' ? [name] : [])]),
    sectionOf(secrets, [name]),
  ];
  return sections.some(Boolean) ? new Map(sections.flatMap((each) => each ?? [])) : undefined;
}
