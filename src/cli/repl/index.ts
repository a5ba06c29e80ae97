/** The interactive shell. No error and no Ctrl-C ends it. */
import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { printable } from '../../output/escape.js';
import { wrap } from '../../output/width.js';
import { JsqlError } from '../../types/errors.js';
import { UsageError } from '../arguments.js';
import { VERSION } from '../help.js';
import { notice, reportError } from '../messages.js';
import { sqlName } from '../../session/complete/relations.js';
import { relationNames } from '../relations.js';
import { splitScript } from '../script.js';
import type { Shell } from '../shell.js';
import { OutputClosed, stderr, stdinIsTerminal, stdout } from '../stdio.js';
import { complete } from './complete.js';
import { Editor, type Surroundings } from './editor.js';
import { History } from './history.js';
import { Keyboard } from './keyboard.js';
import { Screen } from './screen.js';

const NAMED_VIEWS = 20;
/** What people type before they have read the help. */
const BARE_COMMAND = /^\s*(help|quit|exit)\s*;?\s*$/i;

function openKeyboard(): ReadStream {
  if (stdinIsTerminal()) return process.stdin;
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    throw new UsageError('Standard input holds the data and there is no terminal, so give the SQL with -e or -f.');
  }
}

async function greeting(shell: Shell): Promise<string[]> {
  const loaded = shell.views.list().map(({ name }) => name);
  const names = [...new Set([...loaded, ...(await relationNames(shell))])].map(sqlName);
  const opening = `${VERSION}. Tab completes; .help lists the commands.`;
  if (names.length === 0) return [opening, "Try: .load FILE  or  SELECT * FROM 'FILE' LIMIT 10;"];
  const more = names.length > NAMED_VIEWS ? ` and ${names.length - NAMED_VIEWS} more` : '';
  return [opening, `Views: ${names.slice(0, NAMED_VIEWS).join(', ')}${more}`, `Try: SUMMARIZE ${names[0]};`];
}

async function runEntry(shell: Shell, keyboard: Keyboard, entry: string): Promise<void> {
  try {
    await keyboard.interruptible((signal) => shell.runScript({ text: entry.replace(BARE_COMMAND, '.$1') }, signal));
  } catch (error) {
    if (error instanceof OutputClosed) throw error;
    if (error instanceof JsqlError && error.condition === 'QUERY_CANCELED') notice('Stopped.');
    else await reportError(error, shell.args.debug);
  }
}

export async function repl(shell: Shell): Promise<void> {
  shell.isInteractive = true;
  const screen = new Screen(stdout.terminal ? stdout : stderr);
  const keyboard = new Keyboard(openKeyboard(), screen.channel);
  const history = new History();
  const surroundings: Surroundings = {
    keyboard,
    screen,
    history,
    isFinished: (text) => BARE_COMMAND.test(text) || !splitScript(text).at(-1)?.isOpen,
    complete: (text, cursor, signal) => complete(shell, text, cursor, signal),
  };
  if (!shell.args.silent) {
    const lines = (await greeting(shell)).flatMap((line) => wrap(printable(line), screen.width - 1));
    screen.channel.write(`${lines.join('\n')}\n`);
  }
  while (!shell.hasQuit) {
    const entry = await new Editor(surroundings).read();
    if (entry === undefined) return;
    // Running nothing would still take a Ctrl-C that was typed ahead, and the keys before it.
    if (entry.trim() === '') continue;
    history.add(entry.trim());
    await runEntry(shell, keyboard, entry);
  }
}
