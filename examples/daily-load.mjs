// Three days of order events arrive, with repeats and with fields that come and go. Each day's job loads the new files,
// and merges each order's latest event into a table. The orders are then joined with a CSV file, and written as Parquet.
//
//   node examples/daily-load.mjs [FOLDER]    works in this new folder, or in a temporary one that it removes
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createSession } from 'jsql';

const EVENTS = {
  '2024-05-01': [
    { id: 1, version: 1, shop: 1, status: 'placed', total: 12, buyer: { name: 'Ada' }, coupon: null },
    { id: 1, version: 1, shop: 1, status: 'placed', total: 12, buyer: { name: 'Ada' }, coupon: null },
    { id: 2, version: 1, shop: 2, status: 'placed', total: 30, buyer: { name: 'Bo' }, coupon: null },
  ],
  // A total has cents, and a buyer has a tier.
  '2024-05-02': [
    { id: 1, version: 3, shop: 1, status: 'shipped', total: 12.5, buyer: { name: 'Ada', tier: 'gold' } },
    { id: 3, version: 1, shop: 1, status: 'placed', total: 8, buyer: { name: 'Cy' } },
  ],
  // The coupon turns out to be an object, and an old event comes late.
  '2024-05-03': [
    { id: 1, version: 2, shop: 1, status: 'paid', total: 12, buyer: { name: 'Ada' } },
    { id: 3, version: 2, shop: 1, status: 'canceled' },
    { id: 4, version: 1, shop: 2, status: 'placed', total: 18, buyer: { name: 'Di' }, coupon: { percent: 10 } },
  ],
};

const MERGE = `
  MERGE WITH SCHEMA EVOLUTION INTO orders
  USING (
    SELECT * FROM events WHERE day = date(:day)
    QUALIFY row_number() OVER (PARTITION BY id ORDER BY version DESC) = 1
  ) AS latest
  ON orders.id = latest.id
  WHEN MATCHED AND latest.status = 'canceled' THEN DELETE
  WHEN MATCHED AND latest.version > orders.version THEN UPDATE SET *
  WHEN NOT MATCHED AND latest.status != 'canceled' THEN INSERT *`;

const [, , kept] = process.argv;
const folder = kept ?? mkdtempSync(join(tmpdir(), 'jsql-example-'));
const home = process.cwd();
mkdirSync(folder, { recursive: true });
process.chdir(folder);
writeFileSync('shops.csv', 'shop,city\n1,Lyon\n2,Osaka\n');

const session = createSession({ db: 'shop.db' });
try {
  await session.sql('CREATE TABLE IF NOT EXISTS orders (id BIGINT, version BIGINT)').collect();
  for (const [day, events] of Object.entries(EVENTS)) {
    mkdirSync(`incoming/day=${day}`, { recursive: true });
    writeFileSync(`incoming/day=${day}/events.jsonl`, events.map((event) => `${JSON.stringify(event)}\n`).join(''));

    const [{ files, rows }] = await session.sql("COPY INTO events FROM 'incoming'").collect();
    console.log(`${day}: loaded ${rows} events from ${files} file`);
    await session.sql(MERGE, { day }).collect();
  }

  const report = session.sql("SELECT id, status, total, buyer, coupon, city FROM orders JOIN 'shops.csv' USING (shop)");
  await report.write.partitionBy('city').parquet('report');
  await session.sql('SELECT * FROM parquet.`report` ORDER BY id').show();
} finally {
  await session.close();
  process.chdir(home);
  if (!kept) rmSync(folder, { recursive: true });
}
