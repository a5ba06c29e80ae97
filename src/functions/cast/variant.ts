/** Casts to and from VARIANT. */
import { briefType } from '../../types/brief.js';
import { isIntegral, LONG, STRING, typeName, type DataType } from '../../types/data-type.js';
import { rescale } from '../../types/decimal.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { fitsLong, toLong, type Long, type MapValue, type Value, type Variant } from '../../types/value.js';
import { variantJson } from '../../types/variant-text.js';
import {
  decimalVariant,
  isVariantNull,
  objectVariant,
  scalarVariant,
  VARIANT_NULL,
  variantChild,
} from '../../types/variant.js';
import type { CastMode } from '../expr.js';
import { canCast, caster } from './index.js';

/** Structs and maps become objects, and a NULL becomes the variant's own null. */
export function toVariant(from: DataType): (value: Value) => Variant {
  const convert = presentToVariant(from);
  return (value) => (value === null ? VARIANT_NULL : convert(value));
}

function presentToVariant(from: DataType): (value: Value) => Variant {
  switch (from.kind) {
    case 'variant':
      return (value) => value as Variant;
    case 'decimal':
      return (value) => decimalVariant(value as bigint, from.scale);
    case 'array': {
      const element = toVariant(from.element);
      return (value) => ({ variant: 'array', items: (value as readonly Value[]).map(element) });
    }
    case 'map': {
      const item = toVariant(from.value);
      return (value) => {
        const { keys, values } = value as MapValue;
        return objectVariant(keys as readonly string[], values.map(item), duplicateKey);
      };
    }
    case 'struct': {
      const keys = from.fields.map((each) => each.name);
      const fields = from.fields.map((each) => toVariant(each.type));
      return (value) => {
        const items = (value as readonly Value[]).map((each, i) => fields[i](each));
        return objectVariant(keys, items, duplicateKey);
      };
    }
    default: {
      const type = isIntegral(from) ? LONG : from.kind === 'string' ? STRING : from;
      return (value) => scalarVariant(type, value);
    }
  }
}

function duplicateKey(key: string): never {
  return fail('VARIANT_DUPLICATE_KEY', `A variant object cannot hold the key \`${key}\` twice.`);
}

/** A part that does not fit is NULL in the mode `try`, and an error in both other modes. */
export function variantCaster(to: DataType, mode: CastMode, settings: Settings): (variant: Variant) => Value {
  if (to.kind === 'variant') return (variant) => variant;
  const convert = presentCaster(to, mode, settings);
  return (variant) => {
    if (isVariantNull(variant)) return null;
    return convert(variant) ?? (mode === 'try' ? null : invalidCast(variant, to, settings));
  };
}

/** Its function gives NULL for a variant that does not fit. */
function presentCaster(to: DataType, mode: CastMode, settings: Settings): (variant: Variant) => Value {
  switch (to.kind) {
    case 'array': {
      const element = variantCaster(to.element, mode, settings);
      return (variant) => (variant.variant === 'array' ? variant.items.map(element) : null);
    }
    case 'map': {
      const item = variantCaster(to.value, mode, settings);
      return (variant) =>
        variant.variant === 'object' ? { keys: variant.keys, values: variant.items.map(item) } : null;
    }
    case 'struct': {
      const fields = to.fields.map((each) => variantCaster(each.type, mode, settings));
      const cast = (variant: Variant): Value[] =>
        to.fields.map(({ name }, i) => {
          const child = variantChild(variant, name);
          return child ? fields[i](child) : null;
        });
      return (variant) => (variant.variant === 'object' ? cast(variant) : null);
    }
    default:
      return atomCaster(to, settings);
  }
}

function atomCaster(to: DataType, settings: Settings): (variant: Variant) => Value {
  const casters = new Map<string, (value: Value) => Value>();
  return (variant) => {
    if (variant.variant !== 'scalar') return to.kind === 'string' ? variantJson(variant, settings.timeZone) : null;
    const from = typeName(variant.type);
    let cast = casters.get(from);
    if (!cast) casters.set(from, (cast = scalarCaster(variant.type, to, settings)));
    try {
      return cast(variant.value);
    } catch (error) {
      if (error instanceof JsqlError) return null;
      throw error;
    }
  };
}

function scalarCaster(from: DataType, to: DataType, settings: Settings): (value: Value) => Value {
  if (to.kind === 'timestamp' && (from.kind === 'long' || from.kind === 'decimal')) {
    // The ordinary cast of seconds would saturate or wrap around.
    return (seconds) => {
      const micros = rescale(BigInt(seconds as Long), from.kind === 'decimal' ? from.scale : 0, 6, 'down');
      return fitsLong(micros) ? toLong(micros) : null;
    };
  }
  return canCast(from, to, 'ansi') ? caster(from, to, 'try', settings) : () => null;
}

const SHOWN_LENGTH = 200;

function invalidCast(variant: Variant, to: DataType, settings: Settings): never {
  const text = variantJson(variant, settings.timeZone);
  const shown = text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
  return fail('INVALID_VARIANT_CAST', `The variant ${shown} cannot be cast to ${briefType(to)}.`, {
    hint: 'Use `try_variant_get` or `try_cast` to get NULL instead.',
  });
}
