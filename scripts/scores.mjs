// Runs the outside suites of Spark's answers, of file formats and of awkward inputs, where their folder is beside the checkout.
// Fails below the scores in .ci/floors.json; with --update, makes the present scores the floors.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const SUITES = '../shared';
const FLOORS = '.ci/floors.json';
/** The counts that must not fall, and those that must not rise. */
const GOOD = ['right', 'named', 'sameError', 'passed'];
const BAD = ['wrong', 'accepted', 'crashed'];

function conformance() {
  const output = execFileSync(process.execPath, [`${SUITES}/conformance/run.mjs`, '--json'], { encoding: 'utf8' });
  const groups = Object.entries(JSON.parse(output)).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(groups);
}

/** The count of cases that pass, for a suite that may have misses. */
function passing(script, ...args) {
  const { stdout, stderr } = spawnSync(process.execPath, [`${SUITES}/${script}`, ...args], { encoding: 'utf8' });
  console.log(`${script}: ${stdout}${stderr}`);
  return { passed: Number(/^(\d+) passed, \d+ failed$/m.exec(stdout)?.[1] ?? 0) };
}

function writeFloors(scores) {
  const lines = Object.entries(scores).map(
    ([group, counts]) => `  "${group}": ${JSON.stringify(counts, [...GOOD, ...BAD])}`,
  );
  writeFileSync(FLOORS, `{\n${lines.join(',\n')}\n}\n`);
}

function setbacks(scores) {
  return Object.entries(JSON.parse(readFileSync(FLOORS, 'utf8'))).flatMap(([group, floors]) => {
    const holds = (name) => (scores[group]?.[name] - floors[name]) * (GOOD.includes(name) ? 1 : -1) >= 0;
    const worse = Object.keys(floors).filter((name) => !holds(name));
    return worse.map((name) => `${group}: ${name} went from ${floors[name]} to ${scores[group]?.[name]}.`);
  });
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const inputs = spawnSync(process.execPath, [`${SUITES}/inputs/run.mjs`], { stdio: 'inherit' });
const scores = {
  ...conformance(),
  formats: passing('formats/run.mjs'),
  moreInputs: passing('inputs/run.mjs', '--cases', `${SUITES}/inputs/more-cases.mjs`),
};
console.table(scores);
if (process.argv.includes('--update')) writeFloors(scores);
const found = setbacks(scores);
for (const line of found) console.error(line);
if (inputs.status !== 0 || found.length > 0) process.exitCode = 1;
