// The two sides of the comparison. Each gives the answers to a round's queries.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { createSession } from '../../dist/index.js';
import { sparkEnvironment, sparkPython } from '../spark/environment.mjs';
import { answerOf, tableTexts, viewFiles } from './rounds.mjs';
import { textOf } from './tree.mjs';

const FOLDER = '.cache/referee-differential';

export async function jsqlAnswers(round) {
  // The tables are tiny, and their joins are to be planned as if they were large.
  const session = createSession({ config: { ...round.config, 'jsql.optimizer.smallBytes': 0 }, onWarning() {} });
  try {
    await viewFiles(session, round, join(FOLDER, 'tables'));
    const answers = [];
    for (const query of round.queries) answers.push(await answerOf(session, query));
    return answers;
  } finally {
    await session.close();
  }
}

/** Spark starts when it is first needed. Its answers are kept on disk, so that a seed is quick to run again after a fix. */
export class Spark {
  #child;
  #lines;

  async answers(round) {
    const queries = round.queries.map(({ tree }) => textOf(tree));
    const request = JSON.stringify({ config: round.config, tables: tableTexts(round), queries });
    const kept = join(FOLDER, `${createHash('sha256').update(request).digest('hex')}.json`);
    mkdirSync(FOLDER, { recursive: true });
    if (!existsSync(kept)) writeFileSync(kept, await this.#ask(request));
    return JSON.parse(readFileSync(kept, 'utf8'));
  }

  async #ask(request) {
    if (!this.#child) {
      const python = sparkPython();
      const options = { stdio: ['pipe', 'pipe', 'inherit'], env: sparkEnvironment(python) };
      this.#child = spawn(python, ['-B', 'scripts/spark/rounds.py'], options);
      for (const emitter of [this.#child, this.#child.stdin])
        emitter.on('error', (error) => console.error(error.message));
      this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    }
    this.#child.stdin.write(`${request}\n`);
    const { done, value } = await this.#lines.next();
    if (done) throw new Error('Spark did not answer. It needs Java 17 or later.');
    return value;
  }

  close() {
    this.#child?.stdin.end();
  }
}
