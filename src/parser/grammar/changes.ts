/** UPDATE, DELETE, MERGE and COPY INTO. */
import type { Condition } from '../../types/conditions.js';
import { fail, unsupported, type Span } from '../../types/errors.js';
import type { Expression } from '../ast.js';
import { flag, list, many, oneOf, opt, parenthesized, pick, rule, seq, words } from '../notation.js';
import type { Rule, Syntax } from '../notation.js';
import type { ChangeTarget, FieldAssignment, MergeClause, RowChange, Statement } from '../statement.js';
import { optionList } from './definitions.js';
import { expression } from './expressions.js';
import { string } from './literals.js';
import { startsTableAlias } from './lookahead.js';
import { identifier, identifierList, qualifiedName } from './names.js';
import { relationPrimary } from './relations.js';

const changeTarget: Rule<ChangeTarget> = rule('changeTarget', () =>
  seq(
    qualifiedName,
    opt(
      seq(opt('as'), identifier, opt(identifierList)).when(
        (parser) => parser.key() !== 'set' && startsTableAlias(parser),
      ),
    ),
  ).map(([table, alias], at) => {
    if (alias?.[2]) fail('COLUMN_ALIASES_NOT_ALLOWED', 'The table to change cannot have aliases for columns.', { at });
    return { table, alias: alias?.[1] };
  }),
);

const assignments: Rule<FieldAssignment[]> = rule('assignments', () =>
  list(seq(qualifiedName, '=', expression).map(([target, value], at) => ({ target, value, at }))),
);

type MergeAction = Omit<MergeClause, 'condition'>;

const insertAction: Rule<MergeAction> = rule('insertAction', () =>
  pick(
    'insert',
    oneOf(
      words('*').map(() => undefined),
      seq(parenthesized(qualifiedName), 'values', parenthesized(expression)).map(([targets, values], at) => {
        if (targets.length === values.length) return targets.map((target, i) => ({ target, value: values[i], at }));
        const reason = `INSERT names ${targets.length} column(s), but has ${values.length} value(s).`;
        return fail('MERGE_INSERT_VALUE_COUNT_MISMATCH', reason, { at });
      }),
    ),
  ).map((given) => ({ action: 'insert', assignments: given })),
);

const changeAction: Rule<MergeAction> = rule('changeAction', () =>
  oneOf(
    words('delete').map((): MergeAction => ({ action: 'delete', assignments: [] })),
    pick('update set', assignments).map((given): MergeAction => ({ action: 'update', assignments: given })),
  ),
);

/** The clauses of one kind. The first one whose condition holds is taken, so only the last may lack one. */
function mergeClauses(head: Syntax<unknown>, action: Syntax<MergeAction>, error: Condition): Syntax<MergeClause[]> {
  const clause = seq(head, opt(pick('and', expression)), 'then', action);
  return many(clause.map(([, condition, taken]): MergeClause => ({ ...taken, condition }))).map((clauses, at) => {
    if (clauses.slice(0, -1).every(({ condition }) => condition)) return clauses;
    return fail(error, 'Of several WHEN clauses of one kind, only the last may lack an AND condition.', { at });
  });
}

const merge: Rule<RowChange> = rule('merge', () =>
  seq(
    'merge',
    flag('with schema evolution'),
    'into',
    changeTarget,
    'using',
    relationPrimary,
    'on',
    expression,
    mergeClauses(
      words('when matched'),
      oneOf(
        words('update set *').map((): MergeAction => ({ action: 'update' })),
        changeAction,
      ),
      'NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION',
    ),
    mergeClauses(
      seq('when not matched', opt('by target')).when((parser) => parser.key(3) !== 'by' || parser.key(4) !== 'source'),
      insertAction,
      'NON_LAST_NOT_MATCHED_BY_TARGET_CLAUSE_OMIT_CONDITION',
    ),
    mergeClauses(
      words('when not matched by source'),
      changeAction,
      'NON_LAST_NOT_MATCHED_BY_SOURCE_CLAUSE_OMIT_CONDITION',
    ),
  ).map(([evolves, target, source, on, matched, notMatched, notMatchedBySource], at, parser) => {
    if (parser.key() === 'when') misplacedClause(at);
    if (matched.length + notMatched.length + notMatchedBySource.length === 0)
      fail('MERGE_WITHOUT_WHEN', 'MERGE needs at least one WHEN clause.', { at });
    return { kind: 'merge', ...target, evolves, source, on, matched, notMatched, notMatchedBySource, at };
  }),
);

function misplacedClause(at: Span): never {
  const order = 'WHEN MATCHED, WHEN NOT MATCHED, WHEN NOT MATCHED BY SOURCE';
  return fail('PARSE_SYNTAX_ERROR', `Syntax error: the clauses of MERGE are, in this order, ${order}.`, { at });
}

function whereClause(): Syntax<Expression | undefined> {
  return opt(pick('where', expression));
}

export const rowChange: Rule<RowChange> = rule('rowChange', () =>
  oneOf(
    seq('update', changeTarget, 'set', assignments, whereClause()).map(([target, given, where], at): RowChange => ({
      kind: 'update',
      ...target,
      assignments: given,
      where,
      at,
    })),
    seq('delete', 'from', changeTarget, whereClause()).map(([target, where], at): RowChange => ({
      kind: 'delete',
      ...target,
      where,
      at,
    })),
    merge,
  ),
);

export const copyInto: Rule<Statement> = rule('copyInto', () =>
  seq(
    'copy',
    'into',
    qualifiedName,
    'from',
    string,
    opt(pick('fileformat', '=', identifier)),
    opt(pick('format_options', optionList)),
    opt(oneOf('copy_options', 'files', 'pattern').map((word, at) => unsupported(word.toUpperCase(), { at }))),
  ).map(([table, path, format, options = []], at) => ({ kind: 'copyInto', table, path, format, options, at })),
);
