// Reads golden scripts and their expected results. See README.md.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

export { runScript } from './answers.mjs';

/** The settings that every script starts with. The zone has daylight saving time, which UTC would leave untested. */
export const SCRIPT_CONFIG = { 'spark.sql.session.timeZone': 'America/Los_Angeles' };

const FOLDER = new URL('./', import.meta.url);
/** Stands for an error that Spark has no name for. */
const ANY_ERROR = '! any error';

export function scriptNames() {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith('.sql'));
  return files.map((file) => file.slice(0, -'.sql'.length)).sort();
}

/** Gives `{ name, extension, statements }`. A statement is `{ sql, form, whyLocal }`, in the form `rows`, `show` or `schema`. */
export function readScript(name) {
  const script = { name, extension: false, statements: [] };
  let lines = [];
  let form = 'rows';
  let whyLocal;
  for (const line of readLines(`${name}.sql`)) {
    if (lines.length === 0 && /^\s*(--|$)/.test(line)) {
      if (line === '-- @extension') script.extension = true;
      else if (line === '-- @show' || line === '-- @schema') form = line.slice('-- @'.length);
      else if (line.startsWith('-- @local ')) whyLocal = line.slice('-- @local '.length);
      else if (line.startsWith('-- @')) throw new Error(`${name}.sql has an unknown directive: ${line}`);
    } else if (/;\s*$/.test(line)) {
      script.statements.push({ sql: [...lines, line.replace(/;\s*$/, '')].join('\n'), form, whyLocal });
      [lines, form, whyLocal] = [[], 'rows', undefined];
    } else lines.push(line);
  }
  if (lines.length > 0) throw new Error(`The last statement of ${name}.sql does not end in a semicolon.`);
  return script;
}

function readLines(file) {
  return readFileSync(new URL(file, FOLDER), 'utf8').split(/\r?\n/);
}

export function writeExpected(script, answers) {
  const blocks = script.statements.map((statement, index) => block(statement, answers[index]));
  writeFileSync(new URL(`${script.name}.out`, FOLDER), `${blocks.join('\n\n')}\n`);
}

/** A report on each answer that is not the recorded one, and has no excuse. */
export function differences(script, answers, isExcused = () => false) {
  const file = `${script.name}.out`;
  const recorded = existsSync(new URL(file, FOLDER)) ? readLines(file).join('\n').slice(0, -1).split('\n\n') : [];
  if (recorded.length !== script.statements.length) return [`${file} does not match its script: record it again.`];
  return script.statements.flatMap((statement, index) => {
    const [expected, answer] = [recorded[index], answers[index]];
    const got = block(statement, answer);
    if (
      got === expected ||
      isExcused(statement, answer) ||
      ('error' in answer && block(statement, { error: null }) === expected)
    )
      return [];
    return [['Expected:', expected, 'Got:', got, answer.message ?? ''].join('\n')];
  });
}

function block(statement, answer) {
  return [...marked('>', statement.sql.split('\n')), ...answerLines(statement, answer)].join('\n');
}

function answerLines({ sql, form }, answer) {
  if ('error' in answer) return [answer.error === null ? ANY_ERROR : `! ${answer.error.split('.')[0]}`];
  if (/^\s*SET\s+(TIME\s+ZONE\b|\S+\s*=)/i.test(sql)) return [];
  const columns = answer.columns.map(([name, type]) => `${name}: ${type}`).flatMap((text) => text.split('\n'));
  const rows = answer.text === '' ? [] : answer.text.replace(/\n$/, '').split('\n');
  if (form === 'rows' && columns.length === 0) return [];
  return [...marked('=', columns), ...marked('|', form !== 'rows' || ordersRows(sql) ? rows : rows.sort())];
}

/** A carriage return is written as its picture, since files are read with either kind of line end. */
function marked(mark, lines) {
  return lines.map((line) => (line === '' ? mark : `${mark} ${line.replaceAll('\r', '␍')}`));
}

/** Whether the statement is an EXPLAIN, or has an ORDER BY outside every quote, comment and bracket. */
function ordersRows(sql) {
  let text = sql.replace(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|--.*|\/\*[^]*?\*\//g, ' ');
  for (let before; before !== text;) [before, text] = [text, text.replace(/\([^()]*\)/g, ' ')];
  return /^EXPLAIN\b|\bORDER\s+BY\b/i.test(text);
}
