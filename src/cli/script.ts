/** Cuts a script into SQL statements and dot commands, and finds their places in it again. */
import { splitStatements } from '../parser/split.js';
import { readScript } from './script-file.js';
import type { Condition } from '../types/conditions.js';
import { JsqlError } from '../types/errors.js';
import { maskSecrets } from '../types/redact.js';

export interface Script {
  readonly text: string;
  readonly file?: string;
}

export interface Step {
  readonly kind: 'sql' | 'dot';
  readonly text: string;
  /** Its offset in the script. */
  readonly start: number;
  /** A statement that no `;` ends. */
  readonly isOpen?: boolean;
}

/** A dot command stands where a statement could start, and ends with its line. */
export function splitScript(script: string): Step[] {
  const steps: Step[] = [];
  for (let offset: number | undefined = 0; offset !== undefined;) offset = addSteps(steps, script, offset);
  return steps;
}

/** Stops after a dot command, whose quotes and semicolons are not SQL's, and gives the offset to go on from. */
function addSteps(steps: Step[], script: string, offset: number): number | undefined {
  const text = script.slice(offset);
  const { statements, rest } = splitStatements(text);
  for (const { start, end } of rest < text.length ? [...statements, { start: rest, end: text.length }] : statements) {
    const line = text[start] === '.' ? /^\.[a-z].*/i.exec(text.slice(start))?.[0] : undefined;
    if (line !== undefined) {
      steps.push({ kind: 'dot', text: line, start: offset + start });
      return offset + start + line.length;
    }
    steps.push({ kind: 'sql', text: text.slice(start, end), start: offset + start, isOpen: start === rest });
  }
  return undefined;
}

/** Counts an error's line from the start of the script, not of its statement, and names the script's file. */
export function placeInScript(error: unknown, sql: string, { text, file }: Script, start: number): unknown {
  if (!(error instanceof JsqlError) || error.at?.text !== maskSecrets(sql)) return error;
  const { condition, reason, hint, cause, at } = error;
  const shifted = { text: text.slice(0, start) + sql, start: start + at.start, end: start + at.end, file };
  return new JsqlError(condition as Condition, reason, { at: shifted, hint, cause });
}

export function scriptIn(file: string): Script {
  return { text: readScript(file), file };
}
