/** SUMMARIZE as a statement, which also serves for the rows of a cluster. */
import type { Query } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { findMentions } from '../../planner/mentions.js';
import { answerWith, type Command } from './command.js';
import { summaryOf } from './summary.js';

export async function summarize(
  { query }: StatementOf<'summarize'>,
  { engine, names, options }: Command,
): Promise<Query> {
  const context = engine.context(options);
  const { hasFilter } = await findMentions(query, names, context.checkTime);
  return answerWith(await summaryOf(await engine.runNow({ query, names }, options), hasFilter, context));
}
