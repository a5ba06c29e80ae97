import { decodeUtf8, writeUtf8 } from '../types/utf8.js';
import type { Kernel } from './kernel-instance.js';
import * as K from './kernel/layout.js';
import { newShape, type Shape } from './shape.js';

/** What the kernel has seen. It may have more keys at a place than the options allow, which merging sets right. */
export function kernelShape({ exports, bytes, view }: Kernel): Shape {
  const root = K.NODES + K.NODE_BYTES;
  const shapes = new Map<number, Shape>();
  for (let node = root, end = exports.nodesEnd.value; node < end; node += K.NODE_BYTES) {
    const get = (field: number, of = node): number => view.getInt32(of + field, true);
    if ((get(K.NODE_KINDS) & K.SEEN) === 0) continue;
    const shape = newShape();
    shape.kinds = get(K.NODE_KINDS) & ~(K.SEEN | K.INEXACT);
    shape.inexact = (get(K.NODE_KINDS) & K.INEXACT) !== 0;
    shape.integerDigits = get(K.NODE_DIGITS);
    shapes.set(node, shape);
    const parent = shapes.get(get(K.NODE_PARENT));
    const pattern = get(K.NODE_PATTERN);
    if (!parent) continue;
    if (pattern !== 0)
      (parent.fields ??= new Map()).set(
        decodeUtf8(bytes, pattern + 1, pattern + get(K.NODE_PATTERN_LENGTH) - 2),
        shape,
      );
    else if (get(K.NODE_ELEMENT, get(K.NODE_PARENT)) === node) parent.element = shape;
    else parent.overflow = shape;
  }
  return shapes.get(root) ?? newShape();
}

export function keyNode({ exports, bytes }: Kernel, parent: number, key: string): number {
  return exports.keyNode(parent, K.TEXT, writeUtf8(key, bytes, K.TEXT) - K.TEXT);
}

/** Stops the kernel from making nodes for new keys where the shape has too many already. */
export function closeOverflows(kernel: Kernel, shape: Shape, nodeOf = (): number => K.NODES + K.NODE_BYTES): void {
  const { exports, view } = kernel;
  // Nodes are made only on the way to an overflow. The kernel gives 0 when it has no room for one.
  const below = (child: (parent: number) => number) => (): number => {
    const parent = nodeOf();
    return parent && child(parent);
  };
  if (shape.overflow) {
    const node = nodeOf();
    if (node !== 0) view.setInt32(node + K.NODE_ROOM, 0, true);
    closeOverflows(kernel, shape.overflow, below(exports.restNode));
  }
  if (shape.element) closeOverflows(kernel, shape.element, below(exports.elementNode));
  for (const [key, child] of shape.fields ?? [])
    closeOverflows(
      kernel,
      child,
      below((parent) => keyNode(kernel, parent, key)),
    );
}
