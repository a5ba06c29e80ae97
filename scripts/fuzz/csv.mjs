// CSV files: damaged bytes through the reader, where the WebAssembly kernel must cut as the general splitter does.
import { deepStrictEqual } from 'node:assert';
import { readCsv } from '../../test/support/csv-input.js';
import { mutateText, words } from './mutate.mjs';
import { answers } from './run-sql.mjs';

const KINDS = [
  words('0 -0 7 -17 007 +5 2147483648 9007199254740993 12345678901234567890 NA'),
  words('2.5 -0.125 1e3 0.30000000000000004 "1,5" 1.234 "1,234.5" NaN 3'),
  words('2024-02-29 2023-02-29 0001-01-01 03/04/2026 31.12.1999'),
  words('2024-03-10T02:30:00 2024-02-29T10:00:00.123456789Z 1500-01-01T00:00:00+05:30 2024-02-29'),
  words('true FALSE'),
  ['x', 'é€😀', '"a,b"', '"a""b"', '"a\\"b"', '"a\nb"', '""', ' ', 'a\\tb', 'long'.repeat(20)],
];
const PIECES = [...',;\t|"\\#\n\r \0\ufeff', '""', '\r\n', 'sep=;\n', ...KINDS.flat()];
const BYTES = [0, 0x80, 0xbf, 0xc3, 0xe9, 0xef, 0xff];
const SCHEMAS = [
  'a INT, b DOUBLE, c DATE',
  'a TIMESTAMP, b BOOLEAN, _corrupt_record STRING',
  'a DECIMAL(9,2), b BIGINT, c VARIANT',
];
const OPTIONS = [
  ...words('header inferSchema inferSchema multiLine ignoreLeadingWhiteSpace').map((name) => ({ [name]: true })),
  { escape: '"' },
  { quote: '' },
  { comment: '#' },
  { nullValue: 'NA' },
  { sep: '||' },
  { lineSep: '|' },
  { mode: 'DROPMALFORMED' },
  { mode: 'FAILFAST' },
  { dateFormat: 'dd/MM/yyyy' },
  { encoding: 'latin1' },
];
/** With a limit on the length of cells, no record is left to the kernel. */
const WITHOUT_KERNEL = { maxCharsPerColumn: 2 ** 30 };

function content(random) {
  const kinds = random.some(1, 4, () => random.pick(KINDS)).map((cells) => random.some(1, 3, () => random.pick(cells)));
  const delimiter = random.pick([',', ',', ',', ';', '\t']);
  const rows = random.some(1, 8, () =>
    kinds.map((cells) => (random.oneIn(9) ? '' : random.pick(cells))).join(delimiter),
  );
  const lines = [kinds.map((_, i) => `c${i}`).join(delimiter), ...rows, ''];
  const text = lines.join(random.pick(['\n', '\n', '\r\n', '\r']));
  const bytes = Buffer.from(random.oneIn(4) ? text : mutateText(random, text, PIECES, lines));
  while (random.oneIn(8) && bytes.length > 0) bytes[random.below(bytes.length)] = random.pick(BYTES);
  return bytes;
}

export function csvFileTarget() {
  return {
    make: (random) => ({
      chunk: random.oneIn(2) ? 1 + random.below(100) : 2 ** 20,
      schema: random.oneIn(4) ? random.pick(SCHEMAS) : '',
      timeZone: random.pick(['UTC', 'America/Los_Angeles']),
      options: Object.assign({ detect: random.oneIn(2) }, ...random.some(0, 3, () => random.pick(OPTIONS))),
      latin1: content(random).toString('latin1'),
    }),
    async run({ latin1, options, ...how }) {
      const bytes = Buffer.from(latin1, 'latin1');
      // A record is framed again after each read that leaves it unfinished, and real reads are not tiny.
      const chunk = how.chunk + (bytes.length >> 5);
      const read = async (more, size) => {
        const { schema, rows } = await readCsv(bytes, { ...options, ...more }, { ...how, chunk: size });
        return { schema, rows };
      };
      let [fast, general] = [];
      await answers(async () => (fast = await read({}, chunk)), bytes.length);
      await answers(async () => (general = await read(WITHOUT_KERNEL, Infinity)), bytes.length);
      deepStrictEqual(fast, general);
      return fast !== undefined;
    },
  };
}
