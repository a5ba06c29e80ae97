/** Chooses an operator for each node of a logical plan. The result runs on one thread; exchanges.ts shares it out. */
import type { Settings } from '../../types/settings.js';
import type { Plan } from '../plan.js';
import { inputsOf, readsOuterRows } from '../traverse.js';
import { chooseJoinMethod } from './join-method.js';
import { sidesOf, type PhysicalPlan } from './plan.js';

/** `isRepeated` says that the node is part of a recursion. */
export function planPhysical(node: Plan, settings: Settings, isRepeated = false): PhysicalPlan {
  if (node.kind === 'join') {
    const join = chooseJoinMethod(node, isRepeated && readsOuterRows(node), settings);
    const { probe, build } = sidesOf(join);
    return {
      kind: 'hashJoin',
      node: join,
      inputs: [probe, build].map((side) => planPhysical(node[side], settings, isRepeated)),
    };
  }
  const inputs = inputsOf(node).map((input) => planPhysical(input, settings, isRepeated || node.kind === 'recursion'));
  switch (node.kind) {
    case 'aggregate':
      return { kind: 'aggregate', node, phase: 'whole', inputs };
    case 'sort':
      return node.limit === undefined
        ? { kind: 'sort', node, inputs }
        : { kind: 'top', node, limit: node.limit, inputs };
    case 'scan':
      return { kind: 'scan', node, inputs };
    case 'values':
      return { kind: 'values', node, inputs };
    case 'range':
      return { kind: 'range', node, inputs };
    case 'workTable':
      return { kind: 'workTable', node, inputs };
    case 'sharedScan':
      return { kind: 'sharedScan', node, inputs };
    case 'with':
      return { kind: 'with', node, inputs };
    case 'project':
      return { kind: 'project', node, inputs };
    case 'filter':
      return { kind: 'filter', node, inputs };
    case 'generate':
      return { kind: 'generate', node, inputs };
    case 'expand':
      return { kind: 'expand', node, inputs };
    case 'window':
      return { kind: 'window', node, inputs };
    case 'rankLimit':
      return { kind: 'rankLimit', node, inputs };
    case 'limit':
      return { kind: 'limit', node, inputs };
    case 'apply':
      return { kind: 'apply', node, inputs };
    case 'union':
      return { kind: 'union', node, inputs };
    case 'recursion':
      return { kind: 'recursion', node, inputs };
  }
}
