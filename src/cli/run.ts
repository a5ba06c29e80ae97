/** Runs what the arguments ask for: scripts, piped SQL or the REPL. */
import { collectLessOften } from '../platform/node/heap.js';
import { decodeScript } from './script-file.js';
import { quoteName } from '../types/data-type.js';
import { UsageError, type Arguments, type ScriptArgument } from './arguments.js';
import { scriptIn, splitScript, type Script } from './script.js';
import { Shell } from './shell.js';
import { isStdin, stdinIsTerminal } from './stdio.js';
import type { Destination } from './write.js';

async function scriptFromStdin(): Promise<Script> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if (chunks.length === 0 && /^\s*[{[]/.test(chunk.toString('utf8', 0, 100)))
      throw new UsageError(`Standard input holds JSON, where SQL was expected. ${NAME_THE_SQL}`);
    chunks.push(chunk);
  }
  return { text: decodeScript(Buffer.concat(chunks), 'stdin') };
}

const NAME_THE_SQL = 'To query piped data, give the SQL with -e: jsql -e "SELECT * FROM stdin"';

/** Where the statements come from. */
function modeOf({ scripts, files, tables }: Arguments): 'scripts' | 'piped sql' | 'repl' | 'repl on piped data' {
  if (scripts.length > 0)
    return scripts.some((script) => 'path' in script && isStdin(script.path)) ? 'piped sql' : 'scripts';
  if (stdinIsTerminal()) return 'repl';
  return [...files, ...tables.map(([, path]) => path)].some(isStdin) ? 'repl on piped data' : 'piped sql';
}

async function scriptOf(script: ScriptArgument): Promise<Script> {
  return 'sql' in script ? { text: script.sql } : isStdin(script.path) ? scriptFromStdin() : scriptIn(script.path);
}

const DOT_WITH_RESULT = /^\.(?:find|diff)\b/i;
const WITHOUT_RESULT =
  /^(?:create|drop|insert|update|delete|merge|alter|truncate|use|set|reset|cache|uncache|clear|refresh)\b/i;

/** The last result goes to `output`, and any before it to standard output. */
async function runScripts(shell: Shell, output: Destination | undefined): Promise<void> {
  const { scripts, memory } = shell.args;
  if (memory === undefined && !shell.args.follow) collectLessOften();
  const loaded = scripts.length > 0 ? await Promise.all(scripts.map(scriptOf)) : [await scriptFromStdin()];
  if (scripts.length === 0 && loaded[0].text.trim() === '')
    throw new UsageError('There is no SQL to run. Give it with -e, with -f or on standard input; --help says more.');
  const steps = loaded.flatMap((script) => splitScript(script.text).map((step) => ({ step, script })));
  const last = steps.findLast(({ step }) =>
    step.kind === 'sql' ? !WITHOUT_RESULT.test(step.text) : DOT_WITH_RESULT.test(step.text),
  );
  const unwritten = (): UsageError => new UsageError(`There is no query whose result could go to ${output?.path}.`);
  if (output && !last) throw unwritten();
  if (shell.args.follow && last?.step.kind !== 'sql') throw new UsageError('There is no query for --follow.');
  if (steps.length === 0) shell.notice('The SQL holds no statement, so nothing was run.');
  for (const each of steps) {
    if (shell.hasQuit) return;
    if (output && each === last) shell.output = output;
    shell.follows = shell.args.follow === true && each === last;
    await shell.runStep(each.step, each.script);
  }
  if (output && shell.output === output) throw unwritten();
}

export async function run(args: Arguments): Promise<void> {
  const mode = modeOf(args);
  if (args.follow && mode.startsWith('repl')) throw new UsageError('--follow needs a query: give it with -e or -f.');
  const stdinInUse =
    mode === 'repl' || mode === 'piped sql' ? `Standard input is where the SQL comes from. ${NAME_THE_SQL}` : undefined;
  const output =
    args.output === undefined ? undefined : (await import('./write.js')).destinationOfFlags(args.output, args);
  const shell = new Shell(args, stdinInUse);
  try {
    for (const [name, path] of args.tables) await shell.load(path, name);
    for (const path of args.files) await shell.load(path);
    if (args.database !== undefined) await shell.runScript({ text: `USE ${quoteName(args.database)}` });
    for (const path of args.startScripts) await shell.runScript(scriptIn(path));
    if (mode === 'repl' || mode === 'repl on piped data') {
      shell.output = output;
      await (await import('./repl/index.js')).repl(shell);
    } else {
      await runScripts(shell, output);
      shell.warnOfUnusedOptions();
    }
  } finally {
    await shell.engine.close();
  }
}
