/** For JSON.stringify: DuckDB's integers as numbers, and its dates as text. */
export function plainValue(_, value) {
  if (typeof value === 'bigint') return Number(value);
  return value?.days === undefined ? value : String(value);
}
