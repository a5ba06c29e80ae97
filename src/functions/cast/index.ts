/** `CAST`, for every pair of types. */
import { briefType } from '../../types/brief.js';
import { asNullable, childTypes, isDatetime, isNested, isNumeric, type DataType } from '../../types/data-type.js';
import { JsqlError } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { textWriter } from '../../types/value-text.js';
import type { Long, MapValue, Value, Variant } from '../../types/value.js';
import { typeMismatch } from '../checks.js';
import { castSource } from '../datetime/special.js';
import type { CastMode, Expr } from '../expr.js';
import { datetimeCaster } from './datetime.js';
import { stringCaster } from './from-string.js';
import { keepsValues } from './kernels.js';
import { integralBytes, numericCaster } from './numeric.js';
import { canCast, castMayGiveNull, castNeverFails, isInterval } from './rules.js';
import { toVariant, variantCaster } from './variant.js';

export { castKernel } from './kernels.js';
export { canCast } from './rules.js';

type Caster = (value: Value) => Value;

/** A cast that the query spells out. */
export function explicitCast(expr: Expr, to: DataType, mode: CastMode): Expr {
  const from = expr.type;
  if (!canCast(from, to, mode)) refuse(from, to, mode);
  const addsNull = mode === 'try' ? !castNeverFails(from, to) : castMayGiveNull(from, to);
  const type = mode === 'try' ? asNullable(to) : to;
  return {
    kind: 'cast',
    child: castSource(expr, to),
    type,
    nullable: expr.nullable || addsNull,
    mode,
    implicit: false,
  };
}

function refuse(from: DataType, to: DataType, mode: CastMode): never {
  const reason = `${briefType(from)} cannot be cast to ${briefType(to)}.`;
  const [source, target] = [from, to].map((type) => (isNumeric(type) ? 'number' : type.kind));
  if ((source === 'date' && target === 'number') || (source === 'number' && target === 'date')) {
    const instead = source === 'date' ? 'unix_date' : 'date_from_unix_date';
    return typeMismatch('CAST_WITH_FUNC_SUGGESTION', reason, `Use \`${instead}\`, which counts days since 1970.`);
  }
  if (mode === 'ansi' && canCast(from, to, 'legacy')) {
    return typeMismatch('CAST_WITH_CONF_SUGGESTION', reason, 'It is allowed after `SET spark.sql.ansi.enabled=false`.');
  }
  const parses = from.kind === 'string' && isNested(to);
  const packs = isNested(from) && to.kind === 'variant';
  const hint = parses ? 'Use `from_json` to read JSON text.' : packs ? 'Use `to_variant_object`.' : undefined;
  return typeMismatch('CAST_WITHOUT_SUGGESTION', reason, hint);
}

/** The cast of one value, which is never NULL. `canCast` must allow it. */
export function caster(from: DataType, to: DataType, mode: CastMode, settings: Settings): Caster {
  if (from.kind === 'void' || keepsValues(from, to)) return (value) => value;
  if (from.kind === 'variant') {
    const cast = variantCaster(to, mode, settings);
    return (value) => cast(value as Variant);
  }
  if (to.kind === 'variant') return toVariant(from);
  if (to.kind === 'string') return textWriter(from, 'cast', { timeZone: settings.timeZone, ansi: mode !== 'legacy' });
  if (isNested(from)) return nestedCaster(from, to, mode, settings);
  if ([from, to].some((type) => isDatetime(type) || isInterval(type))) {
    const cast = datetimeCaster(from, to, mode, settings) ?? refuse(from, to, mode);
    return mode === 'try' ? nullOnError(cast) : cast;
  }
  if (to.kind === 'binary') {
    return from.kind === 'string'
      ? (value) => encodeUtf8(value as string)
      : (value) => integralBytes(value as Long, from);
  }
  return (from.kind === 'string' ? stringCaster(to, mode) : numericCaster(from, to, mode)) as Caster;
}

function nullOnError(cast: Caster): Caster {
  return (value) => {
    try {
      return cast(value);
    } catch (error) {
      if (error instanceof JsqlError) return null;
      throw error;
    }
  };
}

function nestedCaster(from: DataType, to: DataType, mode: CastMode, settings: Settings): Caster {
  const targets = childTypes(to);
  const parts = childTypes(from).map((source, i): Caster => {
    const cast = caster(source, targets[i], mode, settings);
    return (value) => (value === null ? null : cast(value));
  });
  if (from.kind === 'array') return (array) => (array as readonly Value[]).map(parts[0]);
  if (from.kind === 'struct') return (struct) => (struct as readonly Value[]).map((value, i) => parts[i](value));
  return (map) => {
    const keys = (map as MapValue).keys.map(parts[0]);
    return keys.includes(null) ? null : { keys, values: (map as MapValue).values.map(parts[1]) };
  };
}
