// Runs random queries over random JSON on jsql and on real Spark, and shrinks each disagreement:
// referee-differential.mjs [--count N] [--seed S] [--shrink all|query|none]
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { jsqlAnswers, Spark } from './differential/engines.mjs';
import { outcomeOf, randomRound } from './differential/rounds.mjs';
import { shrink, tablesRead } from './differential/shrink.mjs';
import { textOf } from './differential/tree.mjs';
import { blameRule, verdictOf } from './differential/verdict.mjs';

const ROUND_SIZE = 250;
const SHOWN_LINES = 4;

/** For each query of the round: both answers, and the verdict if they differ. */
async function compare(round, spark) {
  const [expected, got] = await Promise.all([spark.answers(round), jsqlAnswers(round)]);
  const results = [];
  for (const [index, query] of round.queries.entries()) {
    const askAgain = async (more) =>
      (await spark.answers({ ...round, config: { ...round.config, ...more }, queries: [query] }))[0];
    let verdict = verdictOf(query, expected[index], got[index]);
    if (verdict?.explained === false) verdict = (await blameRule(query, got[index], askAgain)) ?? verdict;
    results.push({ query, expected: expected[index], got: got[index], verdict });
  }
  return results;
}

function report(round, { query, expected, got, verdict }, withRecords) {
  const [theirs, ours] = [expected, got].map((answer) => outcomeOf(answer, query).split('\n'));
  const side = (label, answer, lines, other) => {
    const from = lines.findIndex((line, index) => line !== other[index]);
    const shown = 'error' in answer ? [answer.message.split('\n')[0]] : lines.slice(from).slice(0, SHOWN_LINES);
    return shown.map((line) => `  ${label}  ${line}`);
  };
  const records = tablesRead(round).flatMap((name) => round.tables[name].map((record) => `  ${name}      ${record}`));
  const mode = round.config['spark.sql.ansi.enabled'] === 'true' ? '' : ' (ANSI off)';
  const lines = [...side('Spark', expected, theirs, ours), ...side('jsql ', got, ours, theirs)];
  console.log(
    [`${verdict.kind}${mode}:`, `  ${textOf(query.tree)}`, ...lines, ...(withRecords ? records : [])].join('\n'),
  );
}

async function investigate(round, result, spark, how) {
  if (how === 'none') return report(round, result, false);
  const differs = async (candidate) =>
    (await compare(candidate, spark)).map(({ verdict }) => verdict?.kind === result.verdict.kind);
  const smallest = await shrink({ ...round, queries: [result.query] }, differs, how === 'all');
  report(smallest, (await compare(smallest, spark))[0], how === 'all');
}

function tallyOf({ expected, verdict }) {
  if (verdict) return verdict.explained ? `explained: ${verdict.kind}` : 'differ';
  return 'error' in expected ? 'agree on an error' : expected.text === '' ? 'agree on no rows' : 'agree on rows';
}

async function main(spark) {
  const text = (value) => ({ type: 'string', default: value });
  const flags = { count: text('2000'), seed: text(String(Date.now() % 1e9)), shrink: text('all') };
  const { values } = parseArgs({ options: flags });
  const [count, seed] = [Number(values.count), Number(values.seed)];
  if (![count, seed].every(Number.isSafeInteger) || !['all', 'query', 'none'].includes(values.shrink))
    throw new Error('--count and --seed take whole numbers, and --shrink takes all, query or none.');
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  const tally = new Map();
  for (let done = 0; done < count;) {
    const round = randomRound(seed, done / ROUND_SIZE, Math.min(ROUND_SIZE, count - done));
    for (const result of await compare(round, spark)) {
      tally.set(tallyOf(result), (tally.get(tallyOf(result)) ?? 0) + 1);
      if (result.verdict?.explained === false) await investigate(round, result, spark, values.shrink);
    }
    done += round.queries.length;
    console.error(`${done} of ${count} queries, ${tally.get('differ') ?? 0} differ, ${process.uptime().toFixed(0)} s`);
  }
  console.log(`Seed ${seed}, ${count} queries:`);
  for (const [kind, number] of [...tally].sort()) console.log(`${String(number).padStart(8)}  ${kind}`);
  if (tally.has('differ')) process.exitCode = 1;
}

const spark = new Spark();
await main(spark)
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 2;
  })
  .finally(() => spark.close());
