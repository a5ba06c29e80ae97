// Seeded queries that are well typed and have one right answer. Each is a tree: see tree.mjs.
import { AGGREGATES, FRAMED, GROUP_AGGREGATES, POSITIONAL, RISKY } from './expressions.mjs';
import { scalarMaker } from './scalars.mjs';
import { itemPaths, TABLE_NAMES, tablePaths } from './tables.mjs';
import { listOf, optional, sql, textOf } from './tree.mjs';

/** Types whose equal values also print alike, so that it does not matter which of them a sort or a DISTINCT keeps. */
const KEY_TYPES = 'int int long long string string string boolean big huge decimal date longs strings'.split(' ');
const AGGREGATE_TYPES = [...Object.keys(AGGREGATES), 'long', 'long', 'long'];
const COMMON_TYPES = KEY_TYPES.filter((type) => type in AGGREGATES);
const ALL_TYPES = [
  ...KEY_TYPES,
  ...'long string boolean exact double timestamp grid item items map variant'.split(' '),
];
const JOINS = ['', '', 'LEFT ', 'LEFT ', 'RIGHT ', 'FULL ', 'SEMI ', 'ANTI '];
const SET_OPERATORS = ['UNION ALL', 'UNION', 'INTERSECT', 'INTERSECT ALL', 'EXCEPT', 'EXCEPT ALL'];
const DIRECTIONS = ['', '', ' DESC', ' NULLS LAST', ' DESC NULLS FIRST'];
const STARTS = ['UNBOUNDED PRECEDING', '2 PRECEDING', '1 PRECEDING', 'CURRENT ROW'];
const ENDS = ['CURRENT ROW', '1 FOLLOWING', '3 FOLLOWING', 'UNBOUNDED FOLLOWING'];

/** Gives a function that makes the next query, as `{ tree, ordered }`. */
export function queryMaker(random) {
  const { below, pick, chance, times } = random;
  const { fill, expression } = scalarMaker(random);
  const maybe = (percent, make) => (chance(percent) ? optional(make()) : '');
  const someTypes = (types, most) => times(1 + below(most), () => pick(types));
  let names = 0;
  const fresh = (prefix) => `${prefix}${++names}`;

  // A source is `{ from, scope, unique }`. `unique`, where it is known, lists columns that tell its rows apart.
  function table() {
    const alias = fresh('r');
    return { from: `${pick(TABLE_NAMES)} ${alias}`, scope: tablePaths(alias), unique: [`${alias}.id`] };
  }

  function columnsOf(alias, types) {
    return types.flatMap((type, index) => {
      const column = `${alias}.c${index}`;
      return [{ sql: column, type }, ...(type === 'item' ? itemPaths(column) : [])];
    });
  }

  function derived(depth) {
    const [alias, types] = [fresh('d'), ['int', ...someTypes(chance(50) ? COMMON_TYPES : ALL_TYPES, 3)]];
    return { from: sql`(${query(types, depth - 1)}) ${alias}`, scope: columnsOf(alias, types) };
  }

  function joined(left, depth) {
    const right = depth > 0 && chance(25) ? derived(depth) : table();
    const [kind, both] = [pick(JOINS), [...left.scope, ...right.scope]];
    const equality = () => {
      const type = pick(['int', 'int', 'int', 'long', 'string', 'big', 'exact', 'longs']);
      const side = ({ scope }) => expression(type, scope, below(2));
      return sql`${side(left)} ${pick(['=', '=', '=', '<=>'])} ${side(right)}`;
    };
    const on = chance(88)
      ? chance(60)
        ? equality()
        : unequalJoin(left, right, equality)
      : expression('boolean', both, 2);
    const more = maybe(35, () => sql` AND ${chance(25) ? equality() : expression('boolean', both, 1)}`);
    const from = { ...sql`${left.from} ${kind}JOIN ${right.from} ON ${on}${more}`, simpler: [left.from] };
    if (kind === 'SEMI ' || kind === 'ANTI ') return { ...left, from };
    return { from, scope: both, unique: left.unique && right.unique && [...left.unique, ...right.unique] };
  }

  /** A join condition that is more than equalities, of a shape that the planner has a method for. */
  function unequalJoin(left, right, equality) {
    const [one, other] = chance(50) ? [left, right] : [right, left];
    const of = ({ scope }, type) => expression(type, scope, below(2));
    const type = pick(['int', 'long', 'string', 'big', 'exact', 'double', 'date']);
    const bound = () => sql`${of(one, type)} ${pick(['<', '<=', '>', '>='])} ${of(other, type)}`;
    const branch = (common) => sql`(${common} AND ${of(one, 'int')} = ${below(3)} AND ${of(other, 'boolean')})`;
    return pick([
      bound,
      () => sql`${bound()} AND ${bound()}`,
      () => sql`${equality()} AND ${bound()}`,
      () => sql`${of(one, type)} BETWEEN ${of(other, type)} AND ${of(other, type)}`,
      () => sql`(${equality()} OR ${chance(70) ? equality() : bound()})`,
      (common = equality()) => sql`(${branch(common)} OR ${branch(common)})`,
      () => sql`array_contains(${of(one, 'longs')}, ${of(other, 'long')})`,
      () => sql`startswith(${of(one, 'string')}, ${of(other, 'string')})`,
      () => sql`${of(one, 'string')} LIKE concat(replace(${of(other, 'string')}, chr(92)), '%')`,
    ])();
  }

  /** Three or four tables whose order is the planner's to choose. */
  function joinedInWhere() {
    const tables = times(3 + below(2), table);
    const scope = tables.flatMap((each) => each.scope);
    const key = (each) => expression('int', each.scope, 0);
    const links = tables.slice(1).map((each, i) => sql` AND ${key(each)} = ${key(tables[below(i + 1)])}`);
    const tests = times(2, () => maybe(50, () => sql` AND ${subquery('boolean', pick(tables).scope)}`));
    const filter = maybe(50, () => sql` AND ${key(pick(tables))} ${pick(['=', '<', '>'])} ${below(3)}`);
    const items = selectList(
      someTypes(COMMON_TYPES, 2).map((type) => aggregate(type, scope)),
      true,
    );
    return sql`SELECT count(*) AS n, ${items} FROM ${tables.map(({ from }) => from).join(', ')} WHERE true${links}${tests}${filter}`;
  }

  function lateral(left) {
    const [alias, types] = [fresh('l'), someTypes(COMMON_TYPES, 2)];
    const from = sql`${left.from} ${pick(['', 'LEFT '])}JOIN LATERAL (${correlated(types, left.scope, chance(50))}) ${alias}`;
    return { from, scope: [...left.scope, ...columnsOf(alias, types)] };
  }

  function exploded(left) {
    const alias = fresh('g');
    const [call, types] = pick([
      ['explode(«longs»)', ['long']],
      ['explode(«strings»)', ['string']],
      ['explode(«items»)', ['item']],
      ['explode(«grid»)', ['longs']],
      ['explode(«map»)', ['string', 'long']],
      ['posexplode(«items»)', ['int', 'item']],
      ['posexplode(«longs»)', ['int', 'long']],
      ['inline(«items»)', ['int', 'longs', 'string', 'exact']],
      ["json_tuple(«json», 'a', 'b')", ['string', 'string']],
      ['stack(2, «long», «string», «long», «string»)', ['long', 'string']],
    ]);
    const columns = listOf(types.map((_, index) => `c${index}`));
    const view = sql` LATERAL VIEW ${pick(['', 'OUTER '])}${fill(call, left.scope, 1 + below(2))} ${alias} AS ${columns}`;
    const own = columnsOf(alias, types);
    return {
      from: sql`${left.from}${optional(view)}`,
      scope: [...left.scope, ...own, ...own, ...own],
      unique: left.unique && call.startsWith('pos') ? [...left.unique, `${alias}.c0`] : undefined,
    };
  }

  function source(depth) {
    let result = depth > 0 && chance(20) ? derived(depth) : table();
    for (let joins = 0; joins < 2 && chance(depth > 0 ? 28 : 8); joins++) result = joined(result, depth);
    if (depth > 0 && chance(3)) result = lateral(result);
    for (let views = 0; views < 2 && chance(20); views++) result = exploded(result);
    return result;
  }

  /** Spark lets a subquery read the outer row in few places, of which WHERE is one. */
  function correlated(types, outer, aggregates) {
    const { from, scope } = chance(15) ? exploded(table()) : table();
    const type = pick(['int', 'int', 'long', 'string']);
    const link = () =>
      sql` AND ${expression(type, scope, 0)} ${pick(['=', '=', '=', '=', '<', '>=', '<=>'])} ${expression(type, outer, 0)}`;
    const items = types.map((each) => (aggregates ? aggregate(each, scope) : expression(each, scope, 1)));
    const where = [maybe(80, link), maybe(20, link), maybe(30, () => sql` AND ${expression('boolean', scope, 1)}`)];
    return sql`SELECT ${selectList(items)} FROM ${from} WHERE true${where}`;
  }

  function subquery(type, scope) {
    if (type !== 'boolean') return sql`(${correlated([type], scope, true)})`;
    const [not, own] = [pick(['', 'NOT ']), pick(COMMON_TYPES)];
    if (chance(35)) return sql`(${not}EXISTS (${correlated(['int'], scope, false)}))`;
    if (chance(35))
      return sql`(${expression(own, scope, 1)} ${pick(['=', '<', '>='])} (${correlated([own], scope, true)}))`;
    return sql`(${expression(own, scope, 1)} ${not}IN (${correlated([own], scope, chance(15))}))`;
  }

  function where(scope, depth) {
    const condition = () => (depth > 0 && chance(20) ? subquery('boolean', scope) : expression('boolean', scope, 2));
    return maybe(
      40,
      () => sql` WHERE ${condition()}${maybe(35, () => sql` ${pick(['AND', 'OR', 'OR'])} ${condition()}`)}`,
    );
  }

  function aggregate(type, scope) {
    if (type in GROUP_AGGREGATES && chance(30)) return fill(pick(GROUP_AGGREGATES[type]), scope, 2);
    const filter = maybe(15, () => sql` FILTER (WHERE ${expression('boolean', scope, 1)})`);
    return sql`${fill(pick(AGGREGATES[type]), scope, 1 + below(2))}${filter}`;
  }

  function windowed(type, { scope, unique }) {
    const key = (own = pick(KEY_TYPES)) => sql`${column(own, scope)}${pick(DIRECTIONS)}`;
    const partition = maybe(65, () => sql`PARTITION BY ${column(pick(KEY_TYPES), scope)} `);
    const over = (call, rest) => sql`${call} OVER (${partition}${rest})`;
    const frame = (unit) => ` ${unit} BETWEEN ${pick(STARTS)} AND ${pick(ENDS)}`;
    const order = sql`ORDER BY ${key()}${unique ? `, ${unique.join(', ')}` : ''}`;
    if (type === 'long' && chance(40))
      return sql`bigint(${over(pick(['rank()', 'dense_rank()', ...(unique ? ['row_number()', 'ntile(3)'] : [])]), order)})`;
    if (type === 'double' && chance(40)) return over(pick(['percent_rank()', 'cume_dist()']), sql`ORDER BY ${key()}`);
    if (unique && chance(20)) return over(fill(pick(POSITIONAL), scope, 1, type), order);
    if (unique && chance(20)) return over(fill(pick(FRAMED), scope, 1, type), sql`${order}${frame('ROWS')}`);
    if (!(type in AGGREGATES)) return expression(type, scope, 1);
    const call = fill(pick(AGGREGATES[type]), scope, 1);
    if (unique && chance(40)) return over(call, sql`${order}${frame('ROWS')}`);
    return over(
      call,
      pick(['', sql`ORDER BY ${key()}`, sql`ORDER BY ${key(pick(['long', 'exact']))}${frame('RANGE')}`]),
    );
  }

  /** Never a bare integer, which GROUP BY and ORDER BY would take for a position. */
  function column(type, scope) {
    const node = expression(type, scope, below(2));
    return type === 'int' ? sql`bigint(${node})` : node;
  }

  function selectList(items, loose = false) {
    return listOf(
      items.map((item, index) => sql`${item} AS c${index}`),
      ', ',
      loose,
    );
  }

  function aggregated(types, { from, scope }, depth, loose) {
    const isKey = (type) => !(type in AGGREGATES) || (KEY_TYPES.includes(type) && chance(35));
    const keys = [];
    const items = types.map((type, index) => {
      if (!isKey(type)) return aggregate(type, scope);
      keys.push(index + 1);
      return column(type, scope);
    });
    const unseen = chance(keys.length === 0 ? 60 : 15) ? [column(pick(KEY_TYPES), scope)] : [];
    const list = listOf([...keys, ...unseen]);
    const sets = chance(12) ? sql`${pick(['ROLLUP', 'CUBE'])}(${list})` : list;
    const groupBy = list.parts.length > 0 ? sql` GROUP BY ${sets}` : '';
    const having = maybe(20, () => sql` HAVING ${aggregate('long', scope)} ${pick(['>', '<>', '<='])} ${below(4)}`);
    return sql`SELECT ${selectList(items, loose && keys.length === 0)} FROM ${from}${where(scope, depth)}${groupBy}${having}`;
  }

  /** `isLast` says that nothing reads the result, so that columns may be dropped and expressions may fail. */
  function select(types, depth, isLast) {
    const input = source(depth);
    const { from, scope, unique } = input;
    const groupable = types.every((type) => type in AGGREGATES || KEY_TYPES.includes(type));
    if (groupable && chance(45)) return aggregated(types, input, depth, isLast);
    const hasWindows = chance(25);
    const items = types.map((type) => {
      if (hasWindows && chance(60)) return windowed(type, input);
      if (depth > 0 && COMMON_TYPES.includes(type) && chance(7)) return subquery(type, scope);
      return expression(type, scope, isLast ? 3 : 1 + below(2));
    });
    const distinct = types.every((type) => KEY_TYPES.includes(type)) ? maybe(15, () => 'DISTINCT ') : '';
    const rank = () =>
      sql`${pick(['rank', unique ? 'row_number' : 'dense_rank'])}() OVER (PARTITION BY ${column('int', scope)}`;
    const top = () =>
      sql` QUALIFY ${rank()} ORDER BY ${column('string', scope)}${unique ? `, ${unique.join(', ')}` : ''}) <= ${1 + below(2)}`;
    return sql`SELECT ${distinct}${selectList(items, isLast)} FROM ${from}${where(scope, depth)}${maybe(4, top)}`;
  }

  function combined(types, depth) {
    const operator = types.every((type) => KEY_TYPES.includes(type)) ? pick(SET_OPERATORS) : 'UNION ALL';
    const sides = times(2, () => query(types, depth - 1));
    return { ...sql`(${sides[0]}) ${operator} (${sides[1]})`, simpler: sides };
  }

  function sorted(tree, types) {
    const keys = types.map((_, index) => `c${index}${pick(DIRECTIONS)}`);
    const limit = maybe(60, () => ` LIMIT ${1 + below(8)}${chance(25) ? ` OFFSET ${below(3)}` : ''}`);
    return sql`${tree} ORDER BY ${listOf(chance(50) ? keys : keys.reverse())}${limit}`;
  }

  function query(types, depth) {
    const tree = depth > 0 && chance(15) ? combined(types, depth) : select(types, depth, false);
    return types.every((type) => KEY_TYPES.includes(type)) && chance(12) ? sorted(tree, types) : tree;
  }

  /** A common table that is read twice. */
  function withCommonTable() {
    const types = ['int', ...someTypes(COMMON_TYPES, 2)];
    const scope = [...columnsOf('a', types), ...columnsOf('b', types)];
    const items = selectList(
      someTypes(types, 3).map((type) => expression(type, scope, 1)),
      true,
    );
    return sql`WITH c AS (${query(types, 1)}) SELECT ${items} FROM c a ${pick(['', 'LEFT ', 'FULL '])}JOIN c b ON a.c0 = b.c0${where(scope, 0)}`;
  }

  /** Expressions over one table, without aliases, so that the names of columns are compared too. */
  function plain() {
    const { from, scope } = table();
    if (chance(20)) return sql`SELECT ${fill(pick(RISKY), scope, 1)} FROM ${from}`;
    // Spark may put an internal id into the name of a lambda.
    const named = (node) => (textOf(node).includes('->') ? sql`${node} AS c` : node);
    const items = someTypes(ALL_TYPES, 4).map((type) => named(expression(type, scope, 2)));
    return sql`SELECT ${listOf(items, ', ', true)} FROM ${from}${where(scope, 0)}`;
  }

  return function next() {
    names = 0;
    if (chance(25)) return { tree: plain(), ordered: false };
    if (chance(5)) return { tree: withCommonTable(), ordered: false };
    if (chance(10)) return { tree: joinedInWhere(), ordered: false };
    if (chance(10)) return { tree: combined(someTypes(KEY_TYPES, 2), 1), ordered: false };
    if (chance(85)) return { tree: select(someTypes(pick([ALL_TYPES, AGGREGATE_TYPES]), 4), 2, true), ordered: false };
    const types = someTypes(KEY_TYPES, 3);
    return { tree: sorted(select(types, 1, false), types), ordered: true };
  };
}
