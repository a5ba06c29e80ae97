const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };
const DAY = 86_400_000;

/** The milliseconds of a text such as `500ms`, `5m` or, for seconds, `2`. `undefined` unless they are from 1 up to a day. */
export function parseDuration(text: string): number | undefined {
  const [, number, unit = 's'] = /^(\d*\.?\d+) ?(ms|s|m|min|h)?$/.exec(text) ?? [];
  const milliseconds = Number(number) * MILLISECONDS[unit];
  return milliseconds >= 1 && milliseconds <= DAY ? milliseconds : undefined;
}
