// The queries of the benchmark, in each tool's own language. `t` is the file of the shape, and `users` a 6 MB one.
// A tool that has no entry takes `sql`, or is left out where it has no SQL.
export const QUERIES = [
  {
    name: 'group by a nested field',
    shape: 'events',
    sql: 'SELECT t.user.location.country AS country, count(*) AS n, avg(metrics.score) AS score FROM t GROUP BY 1',
    polars:
      "t.group_by(c('user').struct['location'].struct['country']).agg(pl.len(), c('metrics').struct['score'].mean())",
    jq: 'reduce inputs as $r ({}; .[$r.user.location.country] |= [.[0] + 1, .[1] + $r.metrics.score]) | to_entries[] | [.key, .value[0], .value[1] / .value[0]]',
  },
  {
    name: 'count distinct',
    shape: 'events',
    sql: 'SELECT count(DISTINCT session) AS sessions FROM t',
    polars: "t.select(c('session').n_unique())",
  },
  {
    name: '100,000 keys, top 10',
    shape: 'events',
    sql: 'SELECT t.user.name AS name, sum(metrics.likes) AS likes FROM t GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 10',
    polars:
      "t.group_by(c('user').struct['name']).agg(c('metrics').struct['likes'].sum()).sort(['likes', 'name'], descending=[True, False]).head(10)",
  },
  {
    name: 'LIKE filter',
    shape: 'events',
    sql: "SELECT count(*) AS n FROM t WHERE text LIKE '%coffee%rain%'",
    polars: "t.filter(c('text').str.contains('(?s)coffee.*rain')).select(pl.len())",
    jq: '[reduce (inputs | select(.text | test("coffee[\\\\s\\\\S]*rain"))) as $r (0; . + 1)]',
  },
  {
    name: 'row_number window',
    shape: 'events',
    sql: `SELECT count(*) AS n, sum(likes) AS likes FROM (
      SELECT metrics.likes AS likes, row_number() OVER (PARTITION BY t.user.id ORDER BY created_at DESC, id) AS position FROM t
    ) WHERE position <= 3`,
    polars:
      "t.select('created_at', 'id', c('metrics').struct['likes'], u=c('user').struct['id']).sort(['created_at', 'id'], descending=[True, False])" +
      ".filter(pl.int_range(pl.len()).over('u') < 3).select(pl.len(), c('likes').sum())",
  },
  {
    name: 'explode and sum',
    shape: 'orders',
    sql: 'SELECT status, sum(item.quantity * item.price) AS total FROM (SELECT status, explode(items) AS item FROM t) GROUP BY 1',
    duckdb:
      'SELECT status, sum(item.quantity * item.price) FROM (SELECT status, unnest(items) AS item FROM t) GROUP BY 1',
    clickhouse: 'SELECT status, sum(item.quantity * item.price) FROM t ARRAY JOIN items AS item GROUP BY 1',
    polars:
      "t.select('status', 'items').explode('items').group_by('status').agg((c('items').struct['quantity'] * c('items').struct['price']).sum())",
  },
  {
    name: 'get_json_object',
    shape: 'orders',
    sql: `SELECT get_json_object(details, '$.payment.method') AS method, count(get_json_object(details, '$.coupon')) AS coupons FROM t GROUP BY 1`,
    duckdb: "SELECT details ->> '$.payment.method', count(details ->> '$.coupon') FROM t GROUP BY 1",
    clickhouse:
      "SELECT JSONExtractString(details, 'payment', 'method'), countIf(JSONExtractString(details, 'coupon') != '') FROM t GROUP BY 1",
    polars:
      "t.group_by(m=c('details').str.json_path_match('$.payment.method')).agg(c('details').str.json_path_match('$.coupon').count())",
  },
  {
    name: 'join',
    shape: 'orders',
    sql: 'SELECT users.plan, count(*) AS n, sum(shipping.cost) AS cost FROM t JOIN users ON t.customer_id = users.id GROUP BY 1',
    polars:
      "t.join(users, left_on='customer_id', right_on='id').group_by('plan').agg(pl.len(), c('shipping').struct['cost'].sum())",
  },
  {
    name: 'group by, 10 KB records',
    shape: 'webhooks',
    sql: 'SELECT repository.language AS language, action, count(*) AS n, max(sender.id) AS id FROM t GROUP BY 1, 2',
    polars: "t.group_by(c('repository').struct['language'], 'action').agg(pl.len(), c('sender').struct['id'].max())",
  },
  {
    name: 'explode, 10 KB records',
    shape: 'webhooks',
    sql: 'SELECT count(DISTINCT c.author.name) AS authors FROM (SELECT explode(commits) AS c FROM t)',
    duckdb: 'SELECT count(DISTINCT c.author.name) FROM (SELECT unnest(commits) AS c FROM t)',
    clickhouse: 'SELECT count(DISTINCT c.author.name) FROM t ARRAY JOIN commits AS c',
    polars: "t.select(c('commits').explode().struct['author'].struct['name'].n_unique())",
  },
  {
    name: 'flatten to JSON Lines',
    shape: 'events',
    writesRows: true,
    sql: `SELECT id, type, created_at, t.user.id AS user_id, t.user.name AS name, t.user.verified AS verified, t.user.followers AS followers,
      t.user.location.country AS country, t.user.location.city AS city, text, lang, tags, metrics.likes AS likes, metrics.shares AS shares,
      metrics.score AS score, device.os AS os, device.version AS version, session, reply_to, geo.lat AS lat, geo.lon AS lon FROM t`,
    polars:
      "t.select('id', 'type', 'created_at', c('user').struct['id'].alias('user_id'), c('user').struct.field('name', 'verified', 'followers'), " +
      "c('user').struct['location'].struct.unnest(), 'text', 'lang', 'tags', c('metrics').struct.unnest(), c('device').struct.unnest(), " +
      "'session', 'reply_to', c('geo').struct.unnest())",
  },
];
