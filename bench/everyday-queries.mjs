// Queries in which the engine, and not the scan, is most of the work. They have the form of those in queries.mjs.
export const EVERYDAY_QUERIES = [
  {
    name: 'group by a nearly unique key',
    shape: 'events',
    sql: 'SELECT count(*) AS n, max(likes) AS most FROM (SELECT session, created_at, sum(metrics.likes) AS likes FROM t GROUP BY 1, 2)',
  },
  {
    name: 'self-join',
    shape: 'events',
    sql: 'SELECT b.type AS type, count(*) AS n, sum(a.metrics.likes + b.metrics.likes) AS likes FROM t a JOIN t b ON a.reply_to = b.id GROUP BY 1',
  },
  {
    name: 'lag over 100,000 partitions',
    shape: 'orders',
    sql: `SELECT count(gap) AS n, sum(gap) AS total FROM (
      SELECT placed_at - lag(placed_at) OVER (PARTITION BY customer_id ORDER BY placed_at, order_id) AS gap FROM t)`,
  },
  {
    name: 'collect_set, 100,000 groups',
    shape: 'events',
    sql: 'SELECT sum(size(versions)) AS n FROM (SELECT collect_set(device.version) AS versions FROM t GROUP BY t.user.id)',
    duckdb:
      'SELECT sum(len(versions)) FROM (SELECT list(DISTINCT device.version) AS versions FROM t GROUP BY t.user.id)',
  },
  {
    name: 'exact percentile',
    shape: 'events',
    sql: 'SELECT type, percentile(metrics.score, 0.95) AS high, median(metrics.likes) AS middle FROM t GROUP BY 1',
    duckdb: 'SELECT type, quantile_cont(metrics.score, 0.95), median(metrics.likes) FROM t GROUP BY 1',
  },
  {
    name: 'date_format',
    shape: 'events',
    sql: "SELECT date_format(to_timestamp_ntz(created_at), 'yyyy-MM-dd HH') AS hour, count(*) AS n FROM t GROUP BY 1",
    duckdb: "SELECT strftime(created_at::TIMESTAMP, '%Y-%m-%d %H'), count(*) FROM t GROUP BY 1",
  },
  {
    name: 'DECIMAL arithmetic',
    shape: 'orders',
    sql: 'SELECT status, sum(CAST(shipping.cost AS DECIMAL(10, 2)) * CAST(shipping.days AS DECIMAL(4, 0)) * 1.19)::DOUBLE AS total FROM t GROUP BY 1',
  },
  {
    name: 'parse_json and variant_get',
    shape: 'orders',
    sql: `SELECT variant_get(v, '$.payment.method', 'string') AS method, sum(variant_get(v, '$.payment.installments', 'int')) AS n
      FROM (SELECT parse_json(details) AS v FROM t) GROUP BY 1`,
    duckdb: `SELECT v ->> '$.payment.method', sum((v ->> '$.payment.installments')::INT) FROM (SELECT details::JSON AS v FROM t) GROUP BY 1`,
  },
  {
    name: 'to_json of a struct',
    shape: 'events',
    sql: 'SELECT sum(length(to_json(t.user))) AS length FROM t',
  },
];

export const SORT_TO_FILE = {
  name: 'sort to JSON Lines',
  shape: 'events',
  writesRows: true,
  sql: 'SELECT id, created_at, lang, session, tags, text, type, reply_to, t.user, metrics, device, geo FROM t ORDER BY created_at, id',
};

export const SMALL_FILES = {
  name: '20,000 one-record files',
  shape: 'events',
  files: 20_000,
  sql: 'SELECT type, count(*) AS n, sum(metrics.likes) AS likes FROM t GROUP BY 1',
};
