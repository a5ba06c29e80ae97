/** `${name}` in SQL text, as in `spark-sql`. */
import type { Warning } from '../types/warning.js';
import type { Config } from './config.js';

export interface Substitution {
  /** What `${env:NAME}` reads. Without it, that text stays as it is. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
  readonly warn?: (warning: Warning) => void;
}

const REFERENCE = /\$\{(?:(\w{1,20}):)?([^\s{}]{1,200})\}/g;
const SETTING_PREFIXES = ['spark', 'sparkconf', 'hivevar', 'hiveconf'];

/** A name that is not set gives nothing, as in Spark. A value goes in as it is, and is not searched again. */
export function substituteVariables(sql: string, config: Config, { environment, warn }: Substitution = {}): string {
  if (!sql.includes('${') || !config.settings.substituteVariables) return sql;
  return sql.replace(REFERENCE, (written, prefix: string | undefined, name: string) => {
    if (prefix === 'env' && environment && Object.hasOwn(environment, name)) return environment[name] ?? '';
    if (prefix !== undefined && !SETTING_PREFIXES.includes(prefix)) return written;
    const value = config.get(`${prefix ?? 'hivevar'}:${name}`) ?? config.get(name);
    if (value === undefined) {
      const remedy = 'Set it, or keep such text with SET spark.sql.variable.substitute=false.';
      warn?.({ condition: 'VARIABLE_NOT_SET', message: `${written} is not set, so it stands for nothing. ${remedy}` });
    }
    return value ?? '';
  });
}
