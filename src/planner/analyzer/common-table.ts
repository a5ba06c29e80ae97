/** WITH, and WITH RECURSIVE. */
import { commonType } from '../../functions/coercion.js';
import type { CommonTable, Query, QueryOf } from '../../parser/ast.js';
import { briefType } from '../../types/brief.js';
import { asNullable, sameType } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { outputOf, type Plan } from '../plan.js';
import { inputsOf } from '../traverse.js';
import { sameName } from './names.js';
import { limitFrame, orderFrame } from './order.js';
import { aliasFrame } from './relation.js';
import { frameOf, visibleColumns, type Environment, type Frame } from './scope.js';
import { checkWidths, combine, projectAs } from './set-operation.js';
import { share } from './share.js';

function bind(table: CommonTable, open: () => Frame, env: Environment): Environment {
  return { ...env, commonTables: [{ table, open }, ...env.commonTables] };
}

export function analyzeWith(
  { tables, recursive }: QueryOf<'with'>,
  outer: Environment,
  analyzeBody: (env: Environment) => Frame,
): Frame {
  const { analysis } = outer;
  const unused = new Set<() => Frame>();
  let env = outer;
  for (const table of tables) {
    const before = env;
    let mention: (() => Frame) | undefined;
    const open = (): Frame => {
      unused.delete(open);
      if (mention) return aliasFrame(mention(), table);
      const known = analysis.definitions.length;
      const frame = recursive ? openRecursive(table, before) : analysis.analyzeQuery(table.query, before);
      mention = share(frame, analysis.definitions.slice(known), analysis);
      return aliasFrame(mention?.() ?? frame, table);
    };
    unused.add(open);
    env = bind(table, open, env);
  }
  const frame = analyzeBody(env);
  // A mistake in a table that nobody reads is still a mistake.
  for (const open of [...unused].reverse()) if (unused.has(open)) open();
  return frame;
}

function misplacedRecursion({ name }: CommonTable): never {
  return fail('INVALID_RECURSIVE_CTE', `\`${name}\` may read itself only in the part after its last UNION ALL.`);
}

/** What a mention of the table inside itself means, which changes as analysis moves from the first part to the second. */
interface SelfReference {
  open: () => Frame;
}

function openRecursive(table: CommonTable, env: Environment): Frame {
  const self: SelfReference = { open: () => misplacedRecursion(table) };
  return analyzeRecursive(
    table,
    table.query,
    self,
    bind(table, () => self.open(), env),
  );
}

function analyzeRecursive(table: CommonTable, query: Query, self: SelfReference, env: Environment): Frame {
  const { analysis } = env;
  if (query.kind === 'with') {
    // The tables of this inner WITH come before the UNION ALL, so they cannot read the recursive one.
    const isShadowed = query.tables.some(({ name }) => sameName(name, table.name, analysis.settings));
    const reopen = (inner: Environment): Environment => (isShadowed ? inner : bind(table, () => self.open(), inner));
    const closed = bind(table, () => misplacedRecursion(table), env);
    return analyzeWith(query, closed, (inner) => analyzeRecursive(table, query.body, self, reopen(inner)));
  }
  if (query.kind === 'result' && query.input.kind === 'setOperation') {
    return limitFrame(orderFrame(analyzeRecursive(table, query.input, self, env), query, env), query, env);
  }
  if (query.kind !== 'setOperation' || query.operator !== 'union') return analysis.analyzeQuery(query, env);
  const anchor = aliasFrame(analysis.analyzeQuery(query.left, env), table);
  const columns = visibleColumns(anchor).map(({ name, expr }) => analysis.ids.column(name, asNullable(expr.type)));
  const id = analysis.ids.next();
  self.open = () => {
    const own = columns.map((column) => analysis.ids.copy(column));
    return frameOf({ kind: 'workTable', id, columns: own, sources: columns.map((column) => column.id) }, own, [
      table.name,
    ]);
  };
  const step = analysis.analyzeQuery(query.right, env);
  if (!readsItself(step.plan, id, table)) return combine(anchor, step, query, env);
  if (query.byName) unsupported('UNION BY NAME in a recursive CTE');
  if (!query.all) fail('UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE', 'A recursive CTE needs UNION ALL, not UNION.');
  checkWidths(visibleColumns(anchor), visibleColumns(step), 'UNION');
  const types = columns.map((column) => column.type);
  for (const [i, { expr }] of visibleColumns(step).entries()) {
    const common = commonType([types[i], expr.type], analysis.settings);
    if (common && sameType(common, types[i])) continue;
    fail(
      'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
      `Column ${i + 1} of \`${table.name}\` starts as ${briefType(types[i])}, and cannot become ${briefType(expr.type)}.`,
    );
  }
  const { recursionLevelLimit, recursionRowLimit } = analysis.settings;
  const [first, next] = [projectAs(anchor, types, analysis), projectAs(step, types, analysis)];
  const plan: Plan = {
    kind: 'recursion',
    id,
    anchor: first,
    step: next,
    columns,
    maxLevel: table.maxRecursionLevel ?? recursionLevelLimit,
    maxRows: recursionRowLimit,
  };
  return frameOf(plan, outputOf(plan));
}

/** Whether the node needs all the rows of this input at once, where a round of the recursion has only the newest. */
function needsWholeInput(plan: Plan, side: number): boolean {
  switch (plan.kind) {
    case 'aggregate':
      // DISTINCT passes its columns on as they are, and is applied to each round.
      return plan.aggregates.length > 0 || plan.keys.some(({ column, expr }) => column !== expr);
    case 'window':
    case 'sort':
      return true;
    case 'join':
      if (plan.type === 'semi' || plan.type === 'anti') return side === 1 && plan.keys.length === 0;
      return plan.type === 'full' || plan.type === (side === 0 ? 'right' : 'left');
    default:
      return false;
  }
}

/** Also checks the place of each mention. */
function readsItself(plan: Plan, id: number, table: CommonTable): boolean {
  if (plan.kind === 'workTable') return plan.id === id;
  const reads = inputsOf(plan).map((input) => readsItself(input, id, table));
  if (reads.some((does, side) => does && needsWholeInput(plan, side))) {
    fail(
      'INVALID_RECURSIVE_REFERENCE.PLACE',
      `\`${table.name}\` cannot read itself under an aggregate, a window or ORDER BY, or on the optional side of a join.`,
    );
  }
  return reads.includes(true);
}
