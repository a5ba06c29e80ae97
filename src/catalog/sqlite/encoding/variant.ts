/** A VARIANT as JSON that keeps the exact type of each scalar. Both format versions store it so. */
import { parseDataType } from '../../../parser/index.js';
import { decodePaddedBase64, encodeBase64 } from '../../../types/base64.js';
import { BOOLEAN, isFloating, STRING, typeName, type DataType } from '../../../types/data-type.js';
import { decodeUtf8, encodeUtf8 } from '../../../types/utf8.js';
import { toLong, type Variant } from '../../../types/value.js';
import { scalarVariant, VARIANT_NULL } from '../../../types/variant.js';

type VariantJson =
  null | boolean | string | [type: string, text: string] | { keys?: readonly string[]; items: VariantJson[] };

function variantToJson(variant: Variant): VariantJson {
  if (variant.variant !== 'scalar')
    return { keys: variant.variant === 'object' ? variant.keys : undefined, items: variant.items.map(variantToJson) };
  const { type, value } = variant;
  if (value === null || typeof value === 'boolean' || typeof value === 'string') return value;
  return [
    typeName(type),
    value instanceof Uint8Array ? encodeBase64(value) : Object.is(value, -0) ? '-0' : String(value),
  ];
}

const scalarTypes = new Map<string, DataType>();

/** The type with this name. The few names that there are get parsed once. */
export function scalarType(name: string): DataType {
  const type = scalarTypes.get(name) ?? parseDataType(name);
  scalarTypes.set(name, type);
  return type;
}

function variantFromJson(json: VariantJson): Variant {
  if (json === null) return VARIANT_NULL;
  if (typeof json !== 'object') return scalarVariant(typeof json === 'string' ? STRING : BOOLEAN, json);
  if (!Array.isArray(json)) {
    const items = json.items.map(variantFromJson);
    return json.keys ? { variant: 'object', keys: json.keys, items } : { variant: 'array', items };
  }
  const [name, text] = json;
  const type = scalarType(name);
  if (type.kind === 'binary') return scalarVariant(type, decodePaddedBase64(text) ?? null);
  return scalarVariant(
    type,
    isFloating(type) ? Number(text) : type.kind === 'decimal' ? BigInt(text) : toLong(BigInt(text)),
  );
}

export function encodeVariant(variant: Variant): Uint8Array {
  return encodeUtf8(JSON.stringify(variantToJson(variant)));
}

export function decodeVariant(bytes: Uint8Array): Variant {
  return variantFromJson(JSON.parse(decodeUtf8(bytes)) as VariantJson);
}
