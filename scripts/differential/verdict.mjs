// Judges a pair of answers. The explained differences are listed in docs/compatibility.md.
import { outcomeOf } from './rounds.mjs';
import { textOf } from './tree.mjs';

/** Rules of Spark's optimizer that are known to change an answer, or whether a value is computed at all. */
const SUSPECT_RULES = [
  'EliminateSorts',
  'ConstantFolding',
  'ReorderAssociativeOperator',
  'NullPropagation',
  'ColumnPruning',
];

/**
 * An optimizer rule is meant to keep the answer. So where Spark gives jsql's answer once a rule is off, Spark
 * disagrees with itself. `ask(config)` gives its answer under more settings.
 */
export async function blameRule(query, jsql, ask) {
  for (const rule of SUSPECT_RULES) {
    const answer = await ask({
      'spark.sql.optimizer.excludedRules': `org.apache.spark.sql.catalyst.optimizer.${rule}`,
    });
    if (outcomeOf(answer, query) === outcomeOf(jsql, query))
      return { kind: `Spark gives jsql's answer without its rule ${rule}`, explained: true };
  }
  return undefined;
}

/** `{ kind, explained }`, or `undefined` if the answers agree. */
export function verdictOf(query, spark, jsql) {
  if (outcomeOf(spark, query) === outcomeOf(jsql, query)) return undefined;
  const unexplained = (kind) => ({ kind, explained: false });
  if (jsql.error === 'INTERNAL_ERROR') return unexplained('jsql crashes');
  if ('error' in spark) {
    if (/\[INTERNAL_ERROR|^java\.util\.NoSuchElementException: key not found/.test(spark.message))
      return { kind: 'Spark fails with an internal error', explained: true };
    // Every generated scalar subquery is an aggregate without GROUP BY, which has exactly one row.
    if (spark.error === 'SCALAR_SUBQUERY_TOO_MANY_ROWS' && !('error' in jsql))
      return { kind: 'Spark finds a second row in an aggregate of one', explained: true };
    return unexplained(
      `Spark fails with ${spark.error}, and jsql ${'error' in jsql ? `with ${jsql.error}` : 'does not'}`,
    );
  }
  if ('error' in jsql) return unexplained(`jsql fails with ${jsql.error}, and Spark does not`);
  if (outcomeOf({ ...spark, schema: jsql.schema }, query) !== outcomeOf(jsql, query))
    return { kind: 'the rows differ', explained: false, ...explainRows(query, spark, jsql) };
  if (!namesFieldsOtherwise(spark, jsql)) return unexplained('the columns differ');
  return { kind: 'Spark names a field of a computed array after its internals', explained: true };
}

/** Two faults of Spark's that show in its rows. Every other part of the answers must still agree. */
function explainRows(query, spark, jsql) {
  const agreeAfter = (change) => {
    const [a, b] = [spark, jsql].map((answer) => outcomeOf({ ...answer, text: change(answer.text) }, query));
    return a === b;
  };
  if (agreeAfter((text) => text.replace(/\d\.\d+E\d+/g, Number)))
    return { kind: 'Java 17 writes the same double with more digits', explained: true };
  if (/^SELECT array\(.*\)\[int\(/.test(textOf(query.tree)) && agreeAfter((text) => text.replaceAll('NULL', '0')))
    return { kind: 'Spark gives 0 for a NULL index into a written array', explained: true };
  return undefined;
}

/** Whether the schemas agree in all but the names of columns that take a field from a computed array. */
function namesFieldsOtherwise({ schema }, { columns }) {
  const plain = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const patterns = columns.map(([name, type]) => `${/(\)|END)\.\w/.test(name) ? '.*' : plain(name)}:${plain(type)}`);
  return new RegExp(`^struct<${patterns}>$`, 's').test(schema);
}
