/** What an inferred type loses of the values that it covers, and the warnings that announce it. */
import { quoteIfNeeded } from '../types/data-type.js';
import type { Warning } from '../types/warning.js';
import { printable } from './printable.js';

export interface Loss {
  /**
   * `mixed`: values of several kinds are text, as in Spark. `mixedInMap`: the same, where jsql merged the values of
   * different keys. `rounded`: a DOUBLE does not hold all the digits of an integer.
   */
  readonly kind: 'mixed' | 'mixedInMap' | 'rounded';
  /** The keys that lead to the place. `null` stands for every key of a MAP. */
  readonly path: readonly (string | null)[];
}

export function inField(key: string, { kind, path }: Loss): Loss {
  return { kind, path: [key, ...path] };
}

export function inMap({ kind, path }: Loss): Loss {
  return { kind: kind === 'mixed' ? 'mixedInMap' : kind, path: [null, ...path] };
}

const SHOWN_PLACES = 3;

function placesOf(losses: readonly Loss[]): string {
  const spell = ({ path }: Loss): string =>
    printable(path.map((key) => (key === null ? '*' : quoteIfNeeded(key))).join('.')) || 'the top level';
  const shown = losses.map(spell).sort().slice(0, SHOWN_PLACES).join(', ');
  return losses.length > SHOWN_PLACES ? `${shown} and ${losses.length - SHOWN_PLACES} more` : shown;
}

/** At most one warning of each kind. `label` names the input. */
export function lossWarnings(found: Iterable<Loss>, label: string): Warning[] {
  const losses = [...found];
  const [texts, rounded] = ['mixedInMap', 'rounded'].map((kind) => losses.filter((loss) => loss.kind === kind));
  const warnings: Warning[] = [];
  if (texts.length > 0) {
    const message =
      `In ${label}, an object has too many keys for a STRUCT, and is a MAP. Its values at ${placesOf(texts)} are of ` +
      'several types, so they are text, numbers too. Cast a value before you compare it, or give a schema.';
    warnings.push({ condition: 'MAP_VALUES_READ_AS_TEXT', message });
  }
  if (rounded.length > 0) {
    const message =
      `In ${label}, the numbers at ${placesOf(rounded)} are DOUBLE, which rounds a long integer among them. ` +
      'To keep every digit, give a schema with DECIMAL or STRING there.';
    warnings.push({ condition: 'INTEGER_ROUNDED', message });
  }
  return warnings;
}
