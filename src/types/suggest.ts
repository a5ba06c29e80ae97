import { briefText } from './brief.js';

const LONGEST_COMPARED = 64;

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = current;
  }
  return previous[b.length];
}

/** The candidates that are nearest in spelling, best first. */
function nearestNames(name: string, candidates: Iterable<string>, count = 3): string[] {
  const simplify = (text: string): string => text.slice(0, LONGEST_COMPARED).toLowerCase();
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: editDistance(simplify(name), simplify(candidate)) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** A hint that names the nearest candidates, or nothing when there are none. */
export function didYouMean(name: string, candidates: Iterable<string>, count = 3): string | undefined {
  const names = nearestNames(name, candidates, count).map((each) => `\`${briefText(each)}\``);
  return names.length ? `Did you mean ${names.join(' or ')}?` : undefined;
}
