/** Numbers that come and go, and can be found by their rank in logarithmic time. It is a treap with counts. */
import { compareNumbers } from '../../types/compare.js';

interface Node {
  readonly value: number;
  /** No node is below one of a lower priority. Priorities are random, which keeps the tree shallow. */
  readonly priority: number;
  /** How many times the value counts, and the sum of that over the subtree. */
  times: number;
  total: number;
  left: Tree;
  right: Tree;
}

type Tree = Node | null;

export class RankTree {
  private root: Tree = null;

  get count(): number {
    return totalOf(this.root);
  }

  /** A negative `times` removes what was added before. */
  add(value: number, times: number): void {
    if (times !== 0) this.root = changed(this.root, value, times);
  }

  /** The value that sorting would put at this index. */
  at(index: number): number {
    for (let node = this.root as Node, rest = index; ;) {
      const before = totalOf(node.left);
      if (rest < before) node = node.left as Node;
      else if (rest < before + node.times || node.right === null) return node.value;
      else {
        rest -= before + node.times;
        node = node.right;
      }
    }
  }
}

function totalOf(tree: Tree): number {
  return tree === null ? 0 : tree.total;
}

function linked(node: Node, left: Tree, right: Tree): Node {
  node.left = left;
  node.right = right;
  node.total = totalOf(left) + node.times + totalOf(right);
  return node;
}

/** The order of a native sort, in which -0 comes before 0. */
function compare(a: number, b: number): number {
  return compareNumbers(a, b) || Number(Object.is(b, -0)) - Number(Object.is(a, -0));
}

function changed(node: Tree, value: number, times: number): Tree {
  if (node === null)
    return { value, priority: (Math.random() * 2 ** 30) | 0, times, total: times, left: null, right: null };
  const order = compare(value, node.value);
  if (order === 0)
    return (node.times += times) > 0 ? linked(node, node.left, node.right) : joined(node.left, node.right);
  const child = changed(order < 0 ? node.left : node.right, value, times);
  if (child === null || child.priority <= node.priority)
    return order < 0 ? linked(node, child, node.right) : linked(node, node.left, child);
  return order < 0
    ? linked(child, child.left, linked(node, child.right, node.right))
    : linked(child, linked(node, node.left, child.left), child.right);
}

/** Every value of `low` comes before every value of `high`. */
function joined(low: Tree, high: Tree): Tree {
  if (low === null || high === null) return low ?? high;
  return low.priority > high.priority
    ? linked(low, low.left, joined(low.right, high))
    : linked(high, joined(low, high.left), high.right);
}
