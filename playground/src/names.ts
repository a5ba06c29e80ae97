/** Names in SQL. */

/** The words that mean something else where a column or a view could stand. */
const KEYWORDS =
  /^(all|case|cast|current_\w+|distinct|false|from|interval|lateral|not|null|select|table|true|values)$/i;

export function quoted(name: string): string {
  return /^[a-z_]\w*$/i.test(name) && !KEYWORDS.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** `Sales 2024.json.gz` becomes `sales_2024`, or `sales_2024_2` if that is taken. */
export function viewName(fileName: string, isTaken: (name: string) => boolean): string {
  const base =
    fileName
      .replace(/(?<=.)\..*/s, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '_') || 'data';
  let name = base;
  for (let n = 2; isTaken(name); n++) name = `${base}_${n}`;
  return name;
}
