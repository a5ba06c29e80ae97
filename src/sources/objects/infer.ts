/** The type that covers some JavaScript values. */
import { inField, inMap, type Loss } from '../../json/losses.js';
import { DEFAULT_KEY_LIMIT, DEFAULT_MAX_KEYS } from '../../json/options.js';
import {
  arrayType,
  BINARY,
  BOOLEAN,
  decimalType,
  DOUBLE,
  field,
  LONG,
  mapType,
  MAX_PRECISION,
  MIXED,
  STRING,
  UNTYPED,
  structType,
  TIMESTAMP,
  type DataType,
} from '../../types/data-type.js';
import { isExactDouble } from '../../types/float.js';
import { JsKind, kindOf, MAX_DEPTH, plain, tooDeep } from './kinds.js';

const NUMBERS = JsKind.INTEGER | JsKind.DOUBLE | JsKind.HUGE;

/** What has been seen at one place of the values. */
export class Place {
  private kinds = 0;
  /** A `bigint` here has no exact DOUBLE. */
  private inexact = false;
  /** In the order in which they were first seen. */
  private fields: Place[] = [];
  private byName: Map<string, Place> | undefined;
  private elements: Place | undefined;
  /** Both are set once the place holds a map. */
  private keys: Place | undefined;
  private values: Place | undefined;

  /** The rules for an object with more than `maxKeys` keys are those of files. */
  constructor(
    readonly name = '',
    private readonly maxKeys = DEFAULT_MAX_KEYS,
  ) {}

  /** Observes a range of rows, most of which are plain objects. */
  observeAll(rows: readonly unknown[], start: number, end: number): void {
    for (let row = start; row < end; row++) {
      const value = rows[row];
      if (value?.constructor !== Object) this.observe(value);
      else {
        this.kinds |= JsKind.OBJECT;
        this.observeObject(value as Record<string, unknown>, 1);
      }
    }
  }

  observe(given: unknown, depth = 0): void {
    const value = plain(given);
    const kind = kindOf(value);
    this.kinds |= kind;
    if (typeof value === 'bigint') this.inexact ||= !isExactDouble(value);
    if (kind < JsKind.ARRAY) return;
    if (depth > MAX_DEPTH) tooDeep();
    if (kind === JsKind.OBJECT) this.observeObject(value as Record<string, unknown>, depth + 1);
    else if (kind === JsKind.MAP)
      for (const [key, item] of value as Map<unknown, unknown>) this.observeEntry(key, item, depth + 1);
    else {
      const elements = (this.elements ??= new Place());
      for (const item of value as unknown[]) elements.observe(item, depth + 1);
    }
  }

  /** `absent` is the type of a place that holds nothing but NULL. */
  type(absent: DataType = UNTYPED): DataType {
    const { kinds, keys } = this;
    if (kinds === 0) return absent;
    if (kinds === JsKind.ARRAY) return arrayType(this.elements?.type(absent) ?? absent);
    if ((kinds & ~(JsKind.OBJECT | JsKind.MAP)) === 0) {
      const values = this.mapValues();
      if (values) return mapType(keys?.type() ?? STRING, values.type(absent));
      if (kinds === JsKind.MAP) return mapType(STRING, absent);
      return structType(this.fields.map((each) => field(each.name, each.type(absent))));
    }
    if ((kinds & ~NUMBERS) === 0) {
      return kinds & JsKind.DOUBLE ? DOUBLE : kinds & JsKind.HUGE ? decimalType(MAX_PRECISION, 0) : LONG;
    }
    if (kinds === JsKind.STRING) return STRING;
    if (kinds === JsKind.BOOLEAN) return BOOLEAN;
    return kinds === JsKind.DATE ? TIMESTAMP : kinds === JsKind.BYTES ? BINARY : MIXED;
  }

  /** The places whose type does not keep their values as they are. */
  *losses(): Generator<Loss, void> {
    if (this.kinds === JsKind.ARRAY) yield* this.elements?.losses() ?? [];
    else if ((this.kinds & ~(JsKind.OBJECT | JsKind.MAP)) === 0) yield* this.objectLosses();
    else if (this.type() === MIXED) yield { kind: 'mixed', path: [] };
    else if (this.type() === DOUBLE && this.inexact) yield { kind: 'rounded', path: [] };
  }

  private *objectLosses(): Generator<Loss, void> {
    for (const loss of this.keys?.losses() ?? []) if (loss.kind === 'rounded') yield loss;
    const values = this.mapValues();
    if (!values) for (const each of this.fields) for (const loss of each.losses()) yield inField(each.name, loss);
    // A JavaScript Map is a MAP by its owner's choice, so mixed values in it are like those in an array.
    else
      for (const loss of values.losses())
        yield this.kinds & JsKind.MAP ? { ...inMap(loss), kind: loss.kind } : inMap(loss);
  }

  /** The values of the objects here, merged, if those are a MAP. */
  private mapValues(): Place | undefined {
    if (this.values || this.fields.length <= this.maxKeys) return this.values;
    const values = new Place();
    for (const each of this.fields) values.merge(each);
    return values.losses().next().done ? values : undefined;
  }

  private observeObject(object: Record<string, unknown>, depth: number): void {
    let index = 0;
    for (const key in object) {
      // In this form, inside this loop, the engine knows the answer without a call.
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      const value = object[key];
      if (typeof value === 'function') continue;
      // Most objects have their keys in the order of the first one.
      const guess = index < this.fields.length ? this.fields[index++] : undefined;
      const place = guess?.name === key ? guess : this.fieldFor(key);
      if (!place) this.observeEntry(key, value, depth);
      // Strings and numbers are most of all values, and a call for each would double the time.
      else if (typeof value === 'string') place.kinds |= JsKind.STRING;
      else if (typeof value === 'number') place.kinds |= Number.isSafeInteger(value) ? JsKind.INTEGER : JsKind.DOUBLE;
      else place.observe(value, depth);
    }
  }

  /** `undefined` where the place is a map, or now becomes one. */
  private fieldFor(key: string): Place | undefined {
    let place = this.byName?.get(key);
    if (place || this.keys || this.fields.length >= DEFAULT_KEY_LIMIT) return place;
    place = new Place(key);
    (this.byName ??= new Map()).set(key, place);
    this.fields.push(place);
    return place;
  }

  private observeEntry(key: unknown, value: unknown, depth: number): void {
    const { keys, values } = this.asMap();
    keys.observe(key, depth);
    values.observe(value, depth);
  }

  private asMap(): { keys: Place; values: Place } {
    const [keys, values] = [(this.keys ??= new Place()), (this.values ??= new Place())];
    for (const each of this.fields.splice(0)) {
      keys.kinds |= JsKind.STRING;
      values.merge(each);
    }
    this.byName = undefined;
    return { keys, values };
  }

  merge(other: Place): void {
    this.kinds |= other.kinds;
    this.inexact ||= other.inexact;
    if (other.elements) (this.elements ??= new Place()).merge(other.elements);
    if (other.keys && other.values) {
      const { keys, values } = this.asMap();
      keys.merge(other.keys);
      values.merge(other.values);
    }
    for (const each of other.fields) {
      const place = this.fieldFor(each.name);
      if (!place) this.asMap().keys.kinds |= JsKind.STRING;
      (place ?? this.asMap().values).merge(each);
    }
  }
}

export function inferType(value: unknown, absent?: DataType): DataType {
  const place = new Place();
  place.observe(value);
  return place.type(absent);
}
