/** DECIMAL and BINARY columns as the numbers and the text that they are laid out as. */
import { LONG, STRING, type DataType } from '../types/data-type.js';
import { asBinary, asDecimals } from './build.js';
import { wrap, type Vector } from './vector.js';

/** Every integer of so many digits fits 64 bits. */
const LONG_DIGITS = 18;

/** The type whose vectors order and group exactly as the storage of this type does, if there is one. */
export function storageType(type: DataType): DataType | undefined {
  if (type.kind === 'binary') return STRING;
  return type.kind === 'decimal' && type.precision <= LONG_DIGITS ? LONG : undefined;
}

/** A vector of any other type is returned as it is. */
export function toStorage(vector: Vector, type: DataType): Vector {
  if (type.kind === 'binary') return asBinary(vector).storage;
  return type.kind === 'decimal' ? asDecimals(vector).storage : vector;
}

/** The inverse of `toStorage`. */
export function fromStorage(storage: Vector, type: DataType): Vector {
  return type.kind === 'binary' || type.kind === 'decimal' ? wrap(type.kind, storage) : storage;
}
