/** SET and SET TIME ZONE. */
import type { Query } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { zoneName } from '../../types/datetime/zone.js';
import { fail } from '../../types/errors.js';
import { isSecretOption, redactSecrets } from '../../types/redact.js';
import { valueAt } from '../../vectors/read.js';
import { answer, type Command } from './command.js';

export function set({ key, value }: Pick<StatementOf<'set'>, 'key' | 'value'>, { engine: { config } }: Command): Query {
  if (key !== undefined && value !== undefined) config.set(key, value);
  const rows =
    key === undefined
      ? [...config.values].sort(([a], [b]) => (a < b ? -1 : 1))
      : [[key, value ?? config.get(key) ?? '<undefined>']];
  return answer(
    ['key', 'value'],
    rows.map(([name, text]) => [name, isSecretOption(name) ? '***' : redactSecrets(text)]),
  );
}

export async function setTimeZone({ zone }: StatementOf<'setTimeZone'>, command: Command): Promise<Query> {
  let value = zone ? undefined : zoneName(command.engine.config.defaults.timeZone);
  if (zone) {
    const { schema, batches } = await command.engine.runNow(
      { query: { kind: 'select', distinct: false, items: [zone] }, names: command.names },
      command.options,
    );
    for await (const { columns } of batches) {
      const given = valueAt(columns[0], 0);
      value =
        typeof given === 'string'
          ? given
          : schema.fields[0].type.kind === 'day_time'
            ? offsetText(Number(given) / 1e6)
            : undefined;
    }
  }
  if (value === undefined)
    fail('INVALID_TIMEZONE', 'A time zone is a string, or an interval of whole seconds within 18 hours.');
  return set({ key: 'spark.sql.session.timeZone', value }, command);
}

function offsetText(seconds: number): string | undefined {
  if (!Number.isInteger(seconds) || Math.abs(seconds) > 18 * 3600) return undefined;
  const clock = new Date(Math.abs(seconds) * 1000).toISOString().slice(11, seconds % 60 === 0 ? 16 : 19);
  return `${seconds < 0 ? '-' : '+'}${clock}`;
}
