/** Made-up data, which is generated here so that the page fetches nothing. */
export interface Sample {
  readonly title: string;
  readonly sql: string;
  file(): File;
}

const CITIES = [
  ['Turin', 'IT'],
  ['Ghent', 'BE'],
  ['Osaka', 'JP'],
  ['Lyon', 'FR'],
  ['Porto', 'PT'],
  ['Quito', 'EC'],
];
const PRODUCTS = Object.entries({
  kettle: 39,
  teapot: 24,
  grinder: 58,
  mug: 9,
  scale: 31,
  filter: 6,
  tray: 17,
  whisk: 12,
});
const NAMES = ['Ada', 'Bo', 'Cleo', 'Dev', 'Emi', 'Finn', 'Gus', 'Hana'];
const [HOUR, DAY] = [3_600_000, 86_400_000];
const START = Date.UTC(2025, 0, 1);

/** Each call of `record` gets the same generator of numbers from 0 to 1, which always starts from the same seed. */
function linesFile(name: string, count: number, record: (index: number, random: () => number) => object): File {
  let state = 20_250_101;
  const random = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  return new File(
    Array.from({ length: count }, (_, index) => `${JSON.stringify(record(index, random))}\n`),
    name,
  );
}

function order(index: number, random: () => number): object {
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random() ** 1.4 * choices.length)];
  const [city, country] = pick(CITIES);
  const item = ([product, price] = pick(PRODUCTS)): object => ({ product, price, quantity: pick([1, 1, 2, 3]) });
  return {
    id: 1000 + index,
    placed_at: new Date(START + index * HOUR).toISOString(),
    customer: { name: pick(NAMES), address: { city, country } },
    items: Array.from({ length: pick([1, 2, 3, 4]) }, () => item()),
    ...(random() < 0.2 && { coupon: { code: pick(['SPRING', 'WELCOME']), percent: pick([5, 10]) } }),
  };
}

function weatherDay(index: number, random: () => number): object {
  const mean = 12 - 10 * Math.cos(((index - 15) / 365) * 2 * Math.PI) + 3 * random();
  const reading = (hour: number): object => ({
    hour,
    celsius: Math.round(10 * (mean - 4 * Math.cos(hour / 4) + random())) / 10,
  });
  return { day: new Date(START + index * DAY).toISOString().slice(0, 10), readings: [0, 6, 12, 18].map(reading) };
}

export const SAMPLES: readonly Sample[] = [
  {
    title: 'Orders: revenue by product',
    file: () => linesFile('orders.jsonl', 5000, order),
    sql: `SELECT item.product, sum(item.price * item.quantity) AS revenue
FROM orders LATERAL VIEW explode(items) AS item
WHERE customer.address.country <> 'FR'
GROUP BY ALL
ORDER BY revenue DESC`,
  },
  {
    title: 'Orders: nested records',
    file: () => linesFile('orders.jsonl', 5000, order),
    sql: 'SELECT id, customer, items, coupon\nFROM orders',
  },
  {
    title: 'Weather: a year of readings',
    file: () => linesFile('weather.jsonl', 365, weatherDay),
    sql: `SELECT date(day) AS day,
       array_min(readings.celsius) AS low,
       array_max(readings.celsius) AS high
FROM weather
ORDER BY day`,
  },
];
