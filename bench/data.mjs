// Writes the benchmark's files from a seed. They are kept in .cache/, by shape and size.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const DATA = process.env.JSQL_BENCH_DATA ?? fileURLToPath(new URL('../.cache/bench/', import.meta.url));
export const USER_COUNT = 100_000;
const SEED = 20_240_229;

export function randomSource(seed) {
  let state = seed;
  const fraction = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(fraction() * count);
  const pick = (choices) => choices[below(choices.length)];
  const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  return { fraction, below, pick, list, words: (count) => list(count, () => pick(WORDS)).join(' ') };
}

const WORDS = (
  'the of and to in is for on with data query fast late train coffee music rain city night team release bug garden ' +
  'photo market winter river school dinner paper window travel orange signal update thanks really never maybe ' +
  'café naïve 東京 🙂 "quoted" line\nbreak https://example.com/a'
).split(' ');
const COUNTRIES = 'US DE FR BR IN JP NO KE MX AU CA GB ES IT PL NG KR SE AR EG'.split(' ');
const CITIES = Array.from({ length: 500 }, (_, i) => `City ${i}`);

const timestamp = ({ below }) => new Date(1_700_000_000_000 + below(30_000_000) * 1000).toISOString();
const hex = ({ below, list }, words) => list(words, () => (0x10000000 + below(0xefffffff)).toString(16)).join('');

/** About 500 bytes. */
function event(random, id) {
  const { below, pick, fraction, list, words } = random;
  const user = below(USER_COUNT);
  return {
    id: 1_000_000_000 + id,
    type: pick(['post', 'like', 'share', 'comment', 'follow']),
    created_at: timestamp(random),
    user: {
      id: user,
      name: `user_${user}`,
      verified: user % 17 === 0,
      followers: below(50_000),
      location: { country: COUNTRIES[user % COUNTRIES.length], city: CITIES[user % CITIES.length] },
    },
    text: words(8 + below(20)),
    lang: pick(['en', 'en', 'de', 'pt', 'ja']),
    tags: list(below(4), () => pick(WORDS)),
    metrics: { likes: below(1000), shares: below(100), score: below(100_000) / 1000 },
    device: { os: pick(['ios', 'android', 'web']), version: `${below(9)}.${below(20)}` },
    session: hex(random, 2),
    reply_to: fraction() < 0.3 ? 1_000_000_000 + below(id + 1) : null,
    ...(fraction() < 0.1 && { geo: { lat: fraction() * 180 - 90, lon: fraction() * 360 - 180 } }),
  };
}

/** Mostly numbers, with an array of items and a string that holds JSON. */
function order(random, id) {
  const { below, pick, fraction, list } = random;
  const item = () => ({
    sku: below(20_000),
    quantity: 1 + below(5),
    price: (99 + below(20_000)) / 100,
    discount: below(30) / 100,
    weight: below(9000) / 1000,
  });
  return {
    order_id: id,
    customer_id: below(USER_COUNT),
    placed_at: 1_700_000_000 + below(30_000_000),
    status: pick(['paid', 'shipped', 'delivered', 'returned']),
    shipping: { cost: below(2000) / 100, days: 1 + below(9), lat: fraction() * 180 - 90, lon: fraction() * 360 - 180 },
    items: list(1 + below(7), item),
    details: JSON.stringify({
      channel: pick(['web', 'app', 'store']),
      payment: { method: pick(['card', 'invoice', 'wallet', 'voucher']), installments: 1 + below(12) },
      coupon: fraction() < 0.2 ? `SAVE${below(50)}` : null,
    }),
  };
}

const HOOK_KINDS = Array.from({ length: 40 }, (_, i) => `kind_${i}`);
const LINKS = 'self html api avatar events issues pulls commits branches tags releases comments members'.split(' ');

function account(random) {
  const id = random.below(USER_COUNT);
  const links = LINKS.map((name) => [`${name}_url`, `https://example.com/accounts/account_${id}/${name}`]);
  return { login: `account_${id}`, id, node: hex(random, 3), ...Object.fromEntries(links), admin: id % 50 === 0 };
}

/** About 10 KB. Each kind has a part of its own, which makes thousands of paths in all. */
function webhook(random, id) {
  const { below, pick, list, words } = random;
  const kind = pick(HOOK_KINDS);
  const value = (i) => [below(1e6), words(4), below(2) === 0, timestamp(random), null][i % 5];
  const section = () => Object.fromEntries(list(14, (i) => [`field_${i}`, value(i)]).filter(() => below(10) > 0));
  const commit = () => ({
    sha: hex(random, 5),
    message: words(25),
    at: timestamp(random),
    author: { name: `account_${below(USER_COUNT)}` },
    files: list(3, () => `src/${pick(WORDS)}.ts`),
  });
  return {
    id,
    kind,
    action: pick(['opened', 'closed', 'edited', 'created', 'deleted']),
    sender: account(random),
    repository: {
      id: below(5000),
      name: `project_${below(5000)}`,
      owner: account(random),
      description: words(30),
      stars: below(9000),
      language: pick(['Go', 'Rust', 'TypeScript', 'Python', 'C', 'Java']),
    },
    commits: list(2 + below(7), commit),
    [kind]: {
      body: words(250),
      assignee: account(random),
      ...Object.fromEntries(list(6, (i) => [`section_${i}`, section()])),
    },
  };
}

function user({ pick, below }, id) {
  return { id, name: `user_${id}`, plan: pick(['free', 'free', 'pro', 'team']), age: 16 + below(60) };
}

const SHAPES = { events: event, orders: order, webhooks: webhook, users: user };

/** Calls `write` with each record's text, until it returns false. */
export function eachRecord(shape, write) {
  const random = randomSource(SEED);
  for (let id = 0; write(JSON.stringify(SHAPES[shape](random, id)), id); id++);
}

/** The path of a file, which `fill` writes if it is not there yet. */
export function cachedFile(name, fill) {
  const path = join(DATA, name);
  if (existsSync(path)) return path;
  mkdirSync(DATA, { recursive: true });
  console.error(`writing ${name}`);
  const descriptor = openSync(`${path}.part`, 'w');
  let [pending, size] = ['', 0];
  const flush = () => ((size += writeSync(descriptor, pending)), (pending = ''));
  fill((text) => {
    if ((pending += text).length > 1 << 18) flush();
    return size;
  });
  flush();
  closeSync(descriptor);
  renameSync(`${path}.part`, path);
  return path;
}

export function linesFile(shape, megabytes) {
  if (shape === 'users')
    return cachedFile('users.jsonl', (put) => eachRecord(shape, (text, id) => (put(`${text}\n`), id + 1 < USER_COUNT)));
  return cachedFile(`${shape}-${megabytes}.jsonl`, (put) =>
    eachRecord(shape, (text) => put(`${text}\n`) < megabytes * 1e6),
  );
}

/** The path of a folder with one record in each file. */
export function smallFiles(shape, count) {
  const folder = join(DATA, `${shape}-${count}-files`);
  if (existsSync(folder)) return folder;
  mkdirSync(`${folder}.part`, { recursive: true });
  eachRecord(shape, (text, id) => (writeFileSync(join(`${folder}.part`, `${id}.json`), `${text}\n`), id + 1 < count));
  renameSync(`${folder}.part`, folder);
  return folder;
}
