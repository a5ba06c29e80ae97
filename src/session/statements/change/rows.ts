/** UPDATE, DELETE and MERGE. */
import { qualifierOf } from '../../../catalog/catalog.js';
import type { TableEditor } from '../../../catalog/store.js';
import { isRandom } from '../../../functions/lookup.js';
import type { Query } from '../../../parser/ast.js';
import type { RowChange } from '../../../parser/statement.js';
import type { Table } from '../../../planner/table.js';
import { exprsOf, nodesOf } from '../../../planner/traverse.js';
import { childTypes } from '../../../types/data-type.js';
import { fail } from '../../../types/errors.js';
import { constantVector, type Batch } from '../../../vectors/vector.js';
import type { Result } from '../../backend.js';
import { Planner } from '../../planner.js';
import { tableRelation, type Command } from '../command.js';
import { clauseApplier, type ApplyClauses } from './apply-clauses.js';
import { resolveClause, schemaAfter, type ResolvedClause, type Side, type Sides } from './assignments.js';
import { keyFilters, readSource, type MergeSource } from './merge-source.js';
import { positionedTable, rewriteChunks } from './positions.js';
import { branchesOf, changesQuery, clauseQuery, withCommonTables, type Branch } from './queries.js';
import { editTable, savedTable, setSchema } from './target.js';

export async function changeRows(change: RowChange, command: Command): Promise<void> {
  const { place, schema, table } = savedTable(change.table, command);
  const target = { schema, qualifier: change.alias === undefined ? qualifierOf(place) : [change.alias] };
  const source = change.kind === 'merge' ? await readSource(change, command) : undefined;
  try {
    await editTable(place, command, (editor) => new RowChanger(change, editor, source, command).run(target, table));
  } finally {
    source?.discard();
  }
}

class RowChanger {
  constructor(
    private readonly change: RowChange,
    private readonly editor: TableEditor,
    private readonly source: MergeSource | undefined,
    private readonly command: Command,
  ) {}

  async run(original: Side, table: Table): Promise<void> {
    const { change, editor, source } = this;
    const sides = this.evolve(original);
    const chunks = await this.chunksToRead(sides.target);
    const target = tableRelation(positionedTable(editor, chunks, table), original.qualifier);
    const branches = branchesOf(change, target, source?.relation);
    const [changed, inserted] = [branches.changed, branches.inserted].map((list) =>
      list.map((branch) => ({ ...branch, clauses: branch.clauses.map((clause) => resolveClause(clause, sides)) })),
    );
    if (change.kind === 'merge') await this.checkJoin([...changed, ...inserted][0].rows);
    // Scans leave out the rows that this edit appends, but not the chunks that it replaces. So the inserts go first.
    if (inserted.length > 0) await this.insert(inserted);
    if (changed.length > 0) await this.rewrite(changed, chunks);
  }

  private evolve(target: Side): Sides {
    const { change, editor, source } = this;
    const { settings } = this.command.engine.config;
    const evolves = change.kind === 'merge' && change.evolves;
    if (evolves || change.kind === 'delete') setSchema(editor, target.schema);
    if (evolves && source) {
      const clauses = [...change.matched, ...change.notMatched, ...change.notMatchedBySource];
      setSchema(editor, schemaAfter(clauses, { target, source, evolves, settings }));
    }
    return { target: { ...target, schema: editor.schema }, source, evolves, settings };
  }

  private async chunksToRead(target: Side): Promise<number[]> {
    const { change, editor, source, command } = this;
    const onlyMatches = source && change.kind === 'merge' && change.notMatchedBySource.length === 0;
    return editor.chunks(onlyMatches ? await keyFilters(change, target, source, command) : []);
  }

  /** Each kind of clause evaluates the ON condition anew, and all must agree on the matches. */
  private async checkJoin(rows: Query): Promise<void> {
    const { engine, names, options } = this.command;
    const query = withCommonTables(this.change, rows);
    const { plan } = await new Planner(engine.context(options)).analyze({ query, names });
    if (nodesOf(plan).some((node) => exprsOf(node).some(isRandom)))
      fail('UNSUPPORTED_MERGE_CONDITION.NON_DETERMINISTIC', 'The ON condition of MERGE cannot be random.');
  }

  private insert(branches: readonly Branch<ResolvedClause>[]): Promise<void> {
    const { editor } = this;
    async function* newRows({ batches }: Result, apply: ApplyClauses): AsyncGenerator<Batch, void> {
      for await (const batch of batches) {
        const { length } = batch;
        const blank = { length, columns: editor.schema.fields.map(() => constantVector(null, length)) };
        yield apply(
          blank,
          batch,
          new Int32Array(length).map((_, row) => row),
        );
      }
    }
    return this.consume(clauseQuery(branches), branches, (result, apply) => editor.append(newRows(result, apply)));
  }

  private rewrite(branches: readonly Branch<ResolvedClause>[], chunks: readonly number[]): Promise<void> {
    return this.consume(changesQuery(branches), branches, ({ schema, batches }, apply) =>
      rewriteChunks(this.editor, chunks, { types: childTypes(schema), batches }, apply),
    );
  }

  /** Runs a query whose last columns are the values that the branches assign. */
  private async consume(
    query: Query,
    branches: readonly Branch<ResolvedClause>[],
    action: (result: Result, apply: ApplyClauses) => Promise<void>,
  ): Promise<void> {
    const { engine, names, options } = this.command;
    const result = await engine.runNow({ query: withCommonTables(this.change, query), names }, options);
    try {
      const clauses = branches.flatMap((branch) => branch.clauses);
      const { fields } = result.schema;
      const values = fields.slice(fields.length - clauses.flatMap((clause) => clause.assignments).length);
      await action(result, clauseApplier(clauses, values, this.editor.schema, engine.context(options)));
    } finally {
      await result.batches.return();
    }
  }
}
