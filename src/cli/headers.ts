/** `--header`. A header is for the origins that the command line names, or else for the first one that is read. */
import type { OptionList } from '../parser/statement.js';
import type { Warning } from '../types/warning.js';
import type { Arguments } from './arguments.js';

function originsOf(urls: readonly string[]): string[] {
  return urls.filter((url) => /^https?:\/\//i.test(url) && URL.canParse(url)).map((url) => new URL(url).origin);
}

/** Gives the options that carry the headers to these paths. */
export function headerOptions(
  { headers, files, tables, scripts }: Arguments,
  warn: (warning: Warning) => void,
): (paths: readonly string[]) => OptionList {
  const inSql = scripts.flatMap((script) => ('sql' in script && script.sql.match(/https?:\/\/[^\s'"`]+/gi)) || []);
  const allowed = new Set(originsOf([...files, ...tables.map(([, path]) => path), ...inSql]));
  return (paths) => {
    const origins = originsOf(paths);
    if (headers.length === 0 || origins.length === 0) return [];
    if (allowed.size === 0) allowed.add(origins[0]);
    const other = origins.find((origin) => !allowed.has(origin));
    if (other === undefined) return headers.map(([name, value]) => [`header.${name}`, value]);
    const message = `--header is for ${[...allowed].join(' and ')}, and is not sent to ${other}. The option \`header.NAME\` gives a header to one URL.`;
    warn({ condition: 'OPTION_IGNORED', message });
    return [];
  };
}
