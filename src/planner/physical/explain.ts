/** A physical plan as indented text. */
import type { Settings } from '../../types/settings.js';
import { describeNode, drawTree } from '../explain.js';
import type { HashJoin, PhysicalPlan } from './plan.js';
import { displayExpr } from '../display.js';

/** `note` adds text to an operator's line. */
export function explainPhysical(
  plan: PhysicalPlan,
  settings: Settings,
  note: (operator: PhysicalPlan) => string,
): string {
  return drawTree(
    plan,
    ({ inputs }) => inputs,
    (operator) => describe(operator, settings) + note(operator),
  );
}

function describe(operator: PhysicalPlan, settings: Settings): string {
  switch (operator.kind) {
    case 'gather':
    case 'broadcast':
      return `Exchange ${operator.kind}`;
    case 'repartition':
      return `Exchange repartition [${operator.keys.map((key) => displayExpr(key, settings, true)).join(', ')}]`;
    case 'merge':
      return `Exchange merge ${describeNode(operator.node, settings)}`;
    case 'encode':
    case 'encodeBlocks':
      return 'Encode';
    case 'hashJoin':
      return `Hash${describeNode(operator.node, settings)} ${describeMethod(operator.node)}`;
    case 'aggregate':
      return `Hash${describeNode(operator.node, settings)}${operator.phase === 'whole' ? '' : ` ${operator.phase}`}`;
    default:
      return describeNode(operator.node, settings);
  }
}

function describeMethod({ build, search, isInvariant }: HashJoin): string {
  return `build=${build}${search ? ` search=${search.kind}` : ''}${isInvariant ? ' kept' : ''}`;
}
