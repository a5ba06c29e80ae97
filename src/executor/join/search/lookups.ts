/** Finds build rows by a value: an equal one, an element of an array, or the start of a string. */
import type { JoinSearch, Operands } from '../../../planner/physical/join-search.js';
import { hashKey, type HashKey } from '../../../types/compare.js';
import type { Value } from '../../../types/value.js';
import { addRows, firstPlace, type Finder, type ValuesOf } from './finder.js';

type Search<Kind> = Extract<JoinSearch, { kind: Kind }>;
/** The keys that a value is filed under, or looked up by. */
type KeysOf = (value: Value) => readonly Value[];

const itself: KeysOf = (value) => (value === null ? [] : [value]);
const elements: KeysOf = (array) => ((array ?? []) as Value[]).filter((element) => element !== null);

function byKeys(
  { build, probe }: Operands,
  rows: readonly number[],
  valuesOf: ValuesOf,
  filed: KeysOf,
  sought: KeysOf,
): Finder {
  const values = valuesOf(build);
  const lists = new Map<HashKey, number[]>();
  for (const row of rows) {
    for (const key of filed(values[row]).map(hashKey)) {
      const list = lists.get(key);
      if (list) list.push(row);
      else lists.set(key, [row]);
    }
  }
  return (probeValues, row, found) => {
    for (const key of sought(probeValues(probe)[row])) addRows(found, lists.get(hashKey(key)));
  };
}

export function equalFinder(search: Search<'equal'>, rows: readonly number[], valuesOf: ValuesOf): Finder {
  const keys: KeysOf = search.matchesNull ? (value) => [value] : itself;
  return byKeys(search, rows, valuesOf, keys, keys);
}

export function elementFinder(search: Search<'element'>, rows: readonly number[], valuesOf: ValuesOf): Finder {
  const [filed, sought] = search.arrayOn === 'build' ? [elements, itself] : [itself, elements];
  return byKeys(search, rows, valuesOf, filed, sought);
}

export function prefixFinder(search: Search<'prefix'>, rows: readonly number[], valuesOf: ValuesOf): Finder {
  const prefixOf = (text: string): string => (search.isPattern ? text.split(/[%_\\]/, 1)[0] : text);
  const texts = valuesOf(search.build) as readonly string[];
  const present = rows.filter((row) => texts[row] !== null);
  if (search.prefixOn === 'build') {
    const lengths = [...new Set(present.map((row) => prefixOf(texts[row]).length))];
    const starts: KeysOf = (text) =>
      typeof text === 'string'
        ? lengths.filter((length) => length <= text.length).map((length) => text.slice(0, length))
        : [];
    return byKeys(search, present, valuesOf, (text) => [prefixOf(text as string)], starts);
  }
  // In sorted strings, those with one prefix lie together.
  present.sort((a, b) => (texts[a] < texts[b] ? -1 : Number(texts[a] > texts[b])));
  return (probeValues, row, found) => {
    const text = probeValues(search.probe)[row];
    if (text === null) return;
    const prefix = prefixOf(text as string);
    const start = firstPlace(present, (other) => texts[other] >= prefix);
    const end = firstPlace(present, (other) => texts[other] > prefix && !texts[other].startsWith(prefix));
    addRows(found, present, start, end);
  };
}
