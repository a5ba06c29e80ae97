/** The views and their fields, as a tree that folds and searches. It is one stop for Tab, and the arrows move in it. */
import type { DataType } from 'jsql';
import { html } from './dom.js';
import { quoted } from './names.js';
import { typeLabel } from './values.js';

interface TreeNode {
  readonly name: string;
  /** What SQL calls it. */
  readonly path: string;
  readonly type: string;
  readonly level: number;
  readonly children: readonly TreeNode[];
  isOpen: boolean;
}

/** A schema can have many thousands of fields. The search finds the rest. */
const MOST_ITEMS = 1000;
/** A view with no more fields than this starts with all of them shown. */
const FEW_FIELDS = 24;

/** A dot reaches through one array, so an array within another is given an index. */
function childrenOf(type: DataType, prefix: string, level: number, inArray = false): TreeNode[] {
  if (type.kind === 'array') return childrenOf(type.element, inArray ? `${prefix}[0]` : prefix, level, true);
  if (type.kind !== 'struct') return [];
  return type.fields.map((field) => {
    const path = `${prefix}${prefix && '.'}${quoted(field.name)}`;
    const children = childrenOf(field.type, path, level + 1, inArray);
    return { name: field.name, path, type: typeLabel(field.type), level, children, isOpen: false };
  });
}

function descendants({ children }: TreeNode): TreeNode[] {
  return children.flatMap((child) => [child, ...descendants(child)]);
}

/** A search shows each match with the nodes above it, whatever is folded. */
function visible(nodes: readonly TreeNode[], search: string): TreeNode[] {
  return nodes.flatMap((node) => {
    const below = search || node.isOpen ? visible(node.children, search) : [];
    return below.length > 0 || node.path.toLowerCase().includes(search) ? [node, ...below] : [];
  });
}

export class SchemaTree {
  private readonly views = new Map<string, TreeNode>();
  private shown: TreeNode[] = [];
  private current: TreeNode | undefined;

  constructor(
    private readonly container: HTMLElement,
    private readonly search: HTMLInputElement,
    private readonly insert: (path: string) => void,
  ) {
    search.oninput = () => this.draw();
    container.onkeydown = (event) => this.onKey(event);
  }

  add(name: string, schema: DataType, note: string): void {
    for (const other of this.views.values()) other.isOpen = false;
    const view = { name, path: quoted(name), type: note, level: 1, children: childrenOf(schema, '', 2), isOpen: true };
    const fields = descendants(view);
    for (const field of fields) field.isOpen = fields.length <= FEW_FIELDS;
    this.views.set(name, view);
    this.search.value = '';
    this.draw();
  }

  private draw(): void {
    const all = visible([...this.views.values()], this.search.value.trim().toLowerCase());
    this.shown = all.slice(0, MOST_ITEMS);
    if (!this.current || !this.shown.includes(this.current)) this.current = this.shown[0];
    this.container.replaceChildren(
      ...this.shown.map((node, i) => this.item(node, this.shown[i + 1]?.level > node.level)),
    );
    if (all.length === 0) this.container.append(html('p', {}, 'No field matches.'));
    if (all.length > MOST_ITEMS)
      this.container.append(html('p', {}, `Search for the other ${all.length - MOST_ITEMS}.`));
  }

  private item(node: TreeNode, isOpen: boolean): HTMLElement {
    const fold = html('span', { class: 'fold' });
    const attributes = {
      role: 'treeitem',
      title: node.path,
      tabindex: node === this.current ? 0 : -1,
      'aria-level': node.level,
      'aria-expanded': node.children.length > 0 ? isOpen : undefined,
    };
    const item = html(
      'div',
      attributes,
      fold,
      html('span', { class: 'name' }, node.name),
      html('small', {}, node.type),
    );
    item.style.setProperty('--level', String(node.level));
    item.onclick = ({ target }) =>
      target === fold && node.children.length > 0 ? this.fold(node) : this.insert(node.path);
    return item;
  }

  private fold(node: TreeNode): void {
    node.isOpen = !node.isOpen;
    this.moveTo(node);
  }

  private moveTo(node = this.current): void {
    this.current = node;
    this.draw();
    this.container.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }

  private onKey(event: KeyboardEvent): void {
    const { shown } = this;
    const index = [...this.container.children].indexOf(event.target as Element);
    const node = shown[index];
    if (!node) return;
    const [canFold, parent] = [
      node.children.length > 0,
      shown.slice(0, index).findLast(({ level }) => level < node.level),
    ];
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => this.moveTo(shown[index + 1] ?? node),
      ArrowUp: () => this.moveTo(shown[index - 1] ?? node),
      ArrowRight: () => (canFold && !node.isOpen ? this.fold(node) : this.moveTo(node.children[0] ?? node)),
      ArrowLeft: () => (canFold && node.isOpen ? this.fold(node) : this.moveTo(parent ?? node)),
      Home: () => this.moveTo(shown[0]),
      End: () => this.moveTo(shown.at(-1)),
      Enter: () => this.insert(node.path),
    };
    if (actions[event.key]) event.preventDefault();
    actions[event.key]?.();
  }
}
