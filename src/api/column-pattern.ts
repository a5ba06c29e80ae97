/** `colRegex`: the columns whose names match a pattern. */
import { compilePattern } from '../functions/regexp/compile.js';
import type { Expression } from '../parser/ast.js';
import type { RunOptions } from '../runtime/run-context.js';
import { fail } from '../types/errors.js';
import type { Frame } from './frame.js';
import { callNode, nameNode, rewriteExpressions, valueNode } from './syntax.js';

/** The node is a call of no function, so that a step which does not expand it fails and names it. */
const patterns = new WeakMap<Expression, string>();

export function patternNode(pattern: string): Expression {
  const node = callNode('colRegex', valueNode(pattern));
  patterns.set(node, pattern);
  return node;
}

/** Puts the matching columns in place of each pattern, among the items and among the arguments of their calls. */
export async function expandPatterns(
  items: readonly Expression[],
  input: Frame,
  options: RunOptions,
): Promise<readonly Expression[]> {
  let hasPattern = false;
  rewriteExpressions(items, (node) => void (hasPattern ||= patterns.has(node)));
  if (!hasPattern) return items;
  const names = await input.columnNames(options);
  const flags = input.isSame('a', 'A') ? 'i' : '';
  const matches = (source: string): Expression[] => {
    const pattern = compilePattern(`\\A(?${flags}:${source})\\z`, { sandboxed: false, checkTime() {} });
    return names.filter((name) => pattern.find(name, 0)).map((name) => nameNode(name));
  };
  const inside = (node: Expression): Expression | undefined => {
    if (!patterns.has(node)) return node.kind === 'call' ? { ...node, args: node.args.flatMap(expand) } : undefined;
    const found = expand(node);
    if (found.length === 1) return found[0];
    return fail('INVALID_USAGE_OF_STAR_OR_REGEX', `\`colRegex\` matches ${found.length} columns where one is needed.`);
  };
  const expand = (node: Expression): Expression[] => {
    const source = patterns.get(node);
    return source === undefined ? [rewriteExpressions(node, inside)] : matches(source);
  };
  return items.flatMap(expand);
}
