/** The rows of `JSON_TABLE`. */
import { readWholeDocument } from '../../json/document.js';
import { compactJson, escapeSurrogates, sourceText, stringOf, type JsonNode } from '../../json/node.js';
import type { Step } from '../../json/path.js';
import { BOOLEAN, STRING, type DataType, type StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { caster } from '../cast/index.js';
import { generator } from '../definition.js';
import { FIXED_SYNTAX, malformed, malformedAt } from './documents.js';

/** The analyzer gives the call these options, and the types of the columns. */
export interface TableLayout {
  readonly rowPath: readonly Step[];
  /** Whether the row path ends in `[*]`. */
  readonly spreads: boolean;
  readonly errorOnError: boolean;
  readonly columns: readonly ColumnLayout[];
}

export interface ColumnLayout {
  readonly role: 'value' | 'exists' | 'ordinality';
  readonly path: readonly Step[];
}

const NAME = 'JSON_TABLE';
const HINT = 'Without ERROR ON ERROR, such a document gives no rows.';

/** Of a repeated key, the first counts. */
function nodeAt(root: JsonNode, path: readonly Step[]): JsonNode | undefined {
  return path.reduce<JsonNode | undefined>((node, step) => {
    if (typeof step === 'number') return node?.kind === 'array' ? node.items[step] : undefined;
    return node?.kind === 'object' ? node.items[node.keys.indexOf(step)] : undefined;
  }, root);
}

/** A fraction keeps its digits, and is spelt as Java's `BigDecimal` spells it: `1.50`, `1.5E+3`. */
function exactFraction(node: JsonNode, bytes: Uint8Array): string {
  const [, sign, whole, fraction = '', power = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(
    sourceText(node, bytes),
  ) as string[];
  const digits = (whole + fraction).replace(/^0+(?=\d)/, '');
  const scale = fraction.length - Number(power);
  const exponent = digits.length - 1 - scale;
  const pointed = (text: string, places: number): string =>
    (digits === '0' ? '' : sign) + (places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`);
  if (scale >= 0 && exponent >= -6) return pointed(digits.padStart(scale + 1, '0'), scale);
  return `${pointed(digits, digits.length - 1)}E${exponent > 0 ? '+' : ''}${exponent}`;
}

function cellText(node: JsonNode, bytes: Uint8Array): string {
  return node.kind === 'string' ? stringOf(node, bytes) : escapeSurrogates(compactJson(node, bytes, exactFraction));
}

type Cell = (item: JsonNode, bytes: Uint8Array, index: number) => Value;

function cellReader({ role, path }: ColumnLayout, type: DataType, settings: Settings): Cell {
  if (role === 'ordinality') return (_item, _bytes, index) => index + 1;
  const cast = caster(role === 'exists' ? BOOLEAN : STRING, type, settings.ansi ? 'ansi' : 'legacy', settings);
  return (item, bytes) => {
    const node = nodeAt(item, path);
    if (role === 'exists') return cast(node !== undefined);
    return !node || node.kind === 'null' ? null : cast(cellText(node, bytes));
  };
}

function rowItems(
  json: string,
  bytes: Uint8Array,
  { rowPath, spreads, errorOnError }: TableLayout,
): readonly JsonNode[] {
  const root = readWholeDocument(bytes, FIXED_SYNTAX);
  if ('fault' in root) return errorOnError ? malformedAt(NAME, bytes, root, HINT) : [];
  const node = nodeAt(root, rowPath);
  if (!node || !spreads) return node ? [node] : [];
  if (node.kind === 'array') return node.items;
  return errorOnError ? malformed(NAME, json, 'The value before `[*]` in the path of the rows is no array.', HINT) : [];
}

export const jsonTableRows = generator({
  names: ['json_table_rows'],
  internal: true,
  signature: 'json',
  summary: '`JSON_TABLE` in FROM.',
  example: { sql: '*', from: `JSON_TABLE('[{"id": 7}]', '$[*]' COLUMNS (n FOR ORDINALITY, id INT))`, result: '1\t7' },
  params: [STRING],
  returns: STRING,
  rows({ type, options }, { settings }) {
    const layout = options?.layout as TableLayout;
    const cells = (type as StructType).fields.map((each, i) => cellReader(layout.columns[i], each.type, settings));
    return (json: string | null) => {
      if (json === null) return layout.errorOnError ? malformed(NAME, 'NULL', 'The document is NULL.', HINT) : [];
      const bytes = encodeUtf8(json);
      return rowItems(json, bytes, layout).map((item, index) => cells.map((cell) => cell(item, bytes, index)));
    };
  },
});
