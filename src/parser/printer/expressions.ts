import { quoteName, typeSql } from '../../types/data-type.js';
import type {
  Call,
  Expression,
  ExpressionOf,
  FrameBound,
  IntervalSpelling,
  SortItem,
  WindowSpec,
  PathStep,
} from '../ast.js';
import { UNIT_FUNCTIONS } from '../grammar/calls.js';
import { PRECEDENCE } from '../grammar/expressions.js';
import { printLiteral } from './literals.js';
import { printQuery } from './queries.js';
import { clause, commas, identifierList, isPlain, printIdentifier, printName, printString, spaced } from './text.js';

// These continue the scale of the binary operators.
const NOT = PRECEDENCE.and + 1;
const PREDICATE = NOT + 1;
const VALUE = PRECEDENCE['='];
const PREFIX = PRECEDENCE['*'] + 1;
/** Ends in something that a suffix would run into. */
const CONSTANT = PREFIX + 1;
const PRIMARY = CONSTANT + 1;

function precedenceOf(node: Expression): number {
  switch (node.kind) {
    case 'alias':
    case 'lambda':
    case 'star':
      return 0;
    case 'binary':
      return PRECEDENCE[node.operator];
    case 'unary':
      return node.operator === 'not' ? NOT : PREFIX;
    case 'exists':
      return NOT;
    case 'is':
    case 'distinctFrom':
    case 'between':
    case 'like':
    case 'inList':
    case 'inQuery':
      return PREDICATE;
    case 'literal':
    case 'typedLiteral':
    case 'interval':
    case 'path':
      return CONSTANT;
    default:
      return PRIMARY;
  }
}

function operand(node: Expression, least: number): string {
  return precedenceOf(node) >= least ? printExpression(node) : `(${printExpression(node)})`;
}

function printBinary({ operator, left, right }: ExpressionOf<'binary'>): string {
  const own = PRECEDENCE[operator];
  // A chain of ANDs is regrouped when it is read, so its own grouping needs parentheses.
  return `${operand(left, own < NOT ? own + 1 : own)} ${operator.toUpperCase()} ${operand(right, own + 1)}`;
}

function printUnary(node: ExpressionOf<'unary'>): string {
  if (node.operator === 'not') return `NOT ${operand(node.operand, NOT)}`;
  const text = operand(node.operand, PREFIX);
  // A minus sign would join a number, or make a comment of another.
  return /^[-\d]/.test(text) ? `${node.operator}(${text})` : node.operator + text;
}

function printLike({ operator, patterns, quantifier, escape }: ExpressionOf<'like'>): string {
  return spaced(
    operator.toUpperCase(),
    quantifier ? `${quantifier.toUpperCase()} (${commas(patterns, printExpression)})` : operand(patterns[0], VALUE),
    escape !== undefined && `ESCAPE ${printString(escape)}`,
  );
}

function printPredicate(node: { operand: Expression; negated: boolean }, test: string): string {
  return spaced(operand(node.operand, VALUE), node.negated && 'NOT', test);
}

function printInterval(spelling: IntervalSpelling): string {
  if (spelling.form === 'text') return printString(spelling.text);
  if (spelling.form === 'range') {
    const { negated, text, from, to } = spelling;
    return `${negated ? '-' : ''}${printString(text)} ${from.toUpperCase()} TO ${to.toUpperCase()}`;
  }
  return spelling.parts
    .map(
      ({ amount, unit }) => `${/^-?\d+(?:\.\d+)?$/.test(amount) ? amount : printString(amount)} ${unit.toUpperCase()}`,
    )
    .join(' ');
}

function printStep(step: PathStep, index: number): string {
  if (typeof step !== 'string') return `[${step ?? '*'}]`;
  return isPlain(step) ? `${index === 0 ? '' : '.'}${printIdentifier(step)}` : `[${printString(step)}]`;
}

export function printExpression(node: Expression): string {
  switch (node.kind) {
    case 'literal':
      return printLiteral(node.value, node.type);
    case 'typedLiteral':
      return `${node.type.toUpperCase()} ${printString(node.text)}`;
    case 'interval':
      return `INTERVAL ${printInterval(node.spelling)}`;
    case 'parameter':
      return typeof node.key === 'number' ? '?' : `:${isPlain(node.key) ? node.key : quoteName(node.key)}`;
    case 'name':
      return printName(node.parts);
    case 'star':
      return spaced(
        [...node.target.map(printIdentifier), node.deep ? '**' : '*'].join('.'),
        node.except.length > 0 && `EXCEPT (${commas(node.except, printName)})`,
        node.replace &&
          `REPLACE (${commas(node.replace, ({ value, target }) => `${printExpression(value)} AS ${printName(target)}`)})`,
      );
    case 'call':
      return printCall(node);
    case 'field':
      return `${operand(node.base, node.base.kind === 'name' ? Infinity : PRIMARY)}.${printIdentifier(node.name)}`;
    case 'subscript':
      return `${operand(node.base, PRIMARY)}[${operand(node.index, VALUE)}]`;
    case 'path':
      return `${operand(node.base, PRIMARY)}:${node.steps.map(printStep).join('')}`;
    case 'arrow': {
      // In parentheses it cannot be taken for a lambda.
      const key = node.key.kind === 'literal' ? printExpression(node.key) : `(${printExpression(node.key)})`;
      return `(${operand(node.base, PRIMARY)} ${node.asText ? '->>' : '->'} ${key})`;
    }
    case 'unary':
      return printUnary(node);
    case 'binary':
      return printBinary(node);
    case 'is':
      return spaced(operand(node.operand, VALUE), 'IS', node.negated && 'NOT', node.test.toUpperCase());
    case 'distinctFrom':
      return spaced(
        operand(node.left, VALUE),
        'IS',
        node.negated && 'NOT',
        'DISTINCT FROM',
        operand(node.right, VALUE),
      );
    case 'between':
      return printPredicate(node, `BETWEEN ${operand(node.low, VALUE)} AND ${operand(node.high, VALUE)}`);
    case 'like':
      return printPredicate(node, printLike(node));
    case 'inList':
      // SQL has no empty list, and nothing is in one.
      if (node.list.length === 0) return node.negated ? 'TRUE' : 'FALSE';
      return printPredicate(node, `IN (${commas(node.list, printExpression)})`);
    case 'inQuery':
      return printPredicate(node, `IN (${printQuery(node.query)})`);
    case 'exists':
      return `EXISTS (${printQuery(node.query)})`;
    case 'subquery':
      return `(${printQuery(node.query)})`;
    case 'case':
      return spaced(
        'CASE',
        node.operand && printExpression(node.operand),
        node.branches
          .map(({ when, result }) => `WHEN ${printExpression(when)} THEN ${printExpression(result)}`)
          .join(' '),
        node.otherwise && `ELSE ${printExpression(node.otherwise)}`,
        'END',
      );
    case 'cast':
      return `${node.isTry ? 'TRY_CAST' : 'CAST'}(${printExpression(node.operand)} AS ${typeSql(node.type)})`;
    case 'row':
      return `${node.items.length > 1 ? '' : 'struct'}(${commas(node.items, printExpression)})`;
    case 'lambda':
      return `${printNames(node.params)} -> ${printExpression(node.body)}`;
    case 'alias':
      return `${printExpression(withoutAlias(node.operand))} AS ${printNames(node.names)}`;
  }
}

function withoutAlias(node: Expression): Expression {
  return node.kind === 'alias' ? withoutAlias(node.operand) : node;
}

/** One name bare, several in parentheses. */
export function printNames(names: readonly string[]): string {
  return names.length === 1 ? printIdentifier(names[0]) : identifierList(names);
}

/** Before a parenthesis, these words would not be read as the name of a function. */
const NOT_CALLABLE =
  /^(?:not|case|when|cast|try_cast|null|true|false|distinct|all|select|from|with|table|values|rollup|cube|identifier|lateral|between|both|leading|trailing)$/i;

function printCallHead({ name, args, named = [], distinct }: Call): string {
  const printed = args.map((each) => printExpression(name.join() === 'struct' ? each : withoutAlias(each)));
  const lowered = name.join().toLowerCase();
  let isBare = name.length === 1 && isPlain(lowered) && !NOT_CALLABLE.test(lowered);
  if (args.length === 3 && Object.hasOwn(UNIT_FUNCTIONS, lowered)) {
    isBare = /^'[a-z]+'$/i.test(printed[0]);
    if (isBare) printed[0] = printed[0].slice(1, -1);
  }
  const all = [...printed, ...named.map((each) => `${printIdentifier(each.name)} => ${printExpression(each.value)}`)];
  const head = name.length > 1 ? printName(name) : isBare ? name[0] : quoteName(name[0]);
  return `${head}(${spaced(distinct && 'DISTINCT', all.join(', '))})`;
}

function printCall(call: Call): string {
  const { withinGroup, filter, nulls, over } = call;
  return spaced(
    printCallHead(call),
    withinGroup && `WITHIN GROUP (${clause('ORDER BY', withinGroup, printSortItem)})`,
    filter && `FILTER (WHERE ${printExpression(filter)})`,
    nulls && `${nulls.toUpperCase()} NULLS`,
    over !== undefined && `OVER ${printWindow(over)}`,
  );
}

export function printSortItem({ expression, descending, nulls }: SortItem): string {
  return spaced(
    printExpression(withoutAlias(expression)),
    descending && 'DESC',
    nulls && `NULLS ${nulls.toUpperCase()}`,
  );
}

function printBound(bound: FrameBound): string {
  if ('offset' in bound) return `${operand(bound.offset, VALUE)} ${bound.kind.toUpperCase()}`;
  return bound.kind.replace(/[A-Z]/, ' $&').toUpperCase();
}

export function printWindow(window: WindowSpec | string): string {
  if (typeof window === 'string') return printIdentifier(window);
  const { partitionBy, orderBy, frame } = window;
  return `(${spaced(
    clause('PARTITION BY', partitionBy, printExpression),
    clause('ORDER BY', orderBy, printSortItem),
    frame && `${frame.unit.toUpperCase()} BETWEEN ${printBound(frame.start)} AND ${printBound(frame.end)}`,
  )})`;
}
