/** A table's schema with an id for each field, so that a field keeps its stored values when the schema changes. */
import { childTypes, type DataType, type StructType } from '../../types/data-type.js';

/** A column, a field of a struct, an array's element, or a map's key or value. */
export interface FieldNode {
  readonly id: number;
  readonly type: DataType;
  /** One for each of `childTypes(type)`. */
  readonly children: readonly FieldNode[];
}

export interface TableSchema {
  readonly type: StructType;
  readonly columns: readonly FieldNode[];
  /** Ids are never used twice, so a field that is dropped and added again does not get its old values. */
  readonly nextField: number;
}

/** Takes the ids from `nextId`, each parent's before its children's. */
export function fieldNode(type: DataType, nextId: () => number): FieldNode {
  return { id: nextId(), type, children: childTypes(type).map((child) => fieldNode(child, nextId)) };
}

export function newSchema(type: StructType): TableSchema {
  let nextField = 0;
  const columns = childTypes(type).map((column) => fieldNode(column, () => nextField++));
  return { type, columns, nextField };
}

/** The ids in the order in which `fieldNode` takes them. */
export function fieldIds(nodes: readonly FieldNode[]): number[] {
  return nodes.flatMap(({ id, children }) => [id, ...fieldIds(children)]);
}

export function schemaWithIds(type: StructType, ids: readonly number[], nextField: number): TableSchema {
  let place = 0;
  return { type, columns: childTypes(type).map((column) => fieldNode(column, () => ids[place++])), nextField };
}

/** The nodes of `wanted`, which is the table's schema less the columns and nested fields that nobody reads. */
export function wantedColumns({ type, columns }: TableSchema, wanted: StructType): FieldNode[] {
  return wantedChildren(type, columns, wanted);
}

function wantedChildren(stored: DataType, nodes: readonly FieldNode[], wanted: DataType): FieldNode[] {
  const isPruned = stored.kind === 'struct' && wanted.kind === 'struct' && wanted.fields.length < nodes.length;
  return childTypes(wanted).map((type, i) => {
    const node = nodes[isPruned ? stored.fields.findIndex(({ name }) => name === wanted.fields[i].name) : i];
    return type === node.type ? node : { id: node.id, type, children: wantedChildren(node.type, node.children, type) };
  });
}
