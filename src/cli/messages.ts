/** What the command says on standard error. */
import { printableLines } from '../output/escape.js';
import type { Style } from '../output/style.js';
import { boundedMessage } from '../types/brief.js';
import { toJsqlError, type JsqlError } from '../types/errors.js';
import { pointAt } from '../types/excerpt.js';
import { redactSecrets } from '../types/redact.js';
import type { Warning } from '../types/warning.js';
import { UsageError } from './arguments.js';
import { eraseProgress } from './progress.js';
import { stderr } from './stdio.js';

function say(label: string, style: Style, text: string): void {
  const safe = printableLines(text);
  try {
    eraseProgress();
    stderr.write(`${label ? `${stderr.paint(style, label)} ${safe}` : stderr.paint(style, safe)}\n`);
  } catch {
    // There is nowhere left to report that standard error is closed.
  }
}

export function notice(text: string): void {
  say('', 'dim', boundedMessage(text));
}

export function warn({ message }: Warning): void {
  say('Warning:', 'yellow', boundedMessage(message));
}

/** With its carets placed for this screen, and for wide characters. */
async function fittedMessage({ message, at }: JsqlError): Promise<string> {
  if (!at) return message;
  const { displayWidth } = await import('../output/width.js');
  return message.replace(pointAt(at), () => pointAt(at, { width: stderr.width ?? Infinity, measure: displayWidth }));
}

export async function reportError(error: unknown, debug: boolean | undefined): Promise<void> {
  if (error instanceof UsageError) return say('Error:', 'red', boundedMessage(redactSecrets(error.message)));
  const failure = toJsqlError(error);
  say('Error:', 'red', await fittedMessage(failure));
  if (!debug) return;
  for (let each: unknown = failure; each instanceof Error; each = each.cause)
    say('', 'dim', redactSecrets(each.stack ?? each.message));
}
