/** Finds values by their rank, without sorting them all. */

/** A native sort is quicker for so few values. */
const FEW_VALUES = 64;

/** Gives the value that sorting would put at an index. It reorders the values. */
export function selector(values: Float64Array): (index: number) => number {
  // `<` cannot order NaN or tell -0 from 0, as the native sort does.
  if (values.length <= FEW_VALUES || hasOddValue(values)) {
    values.sort();
    return (index) => values[index];
  }
  // No value before a settled index is above the value at it, and none after it is below.
  const settled: number[] = [];
  return (index) => {
    let [start, end] = [0, values.length];
    for (const known of settled) {
      if (known <= index) start = Math.max(start, known + 1);
      else end = Math.min(end, known);
    }
    if (start <= index) {
      settle(values, start, end - 1, index);
      settled.push(index);
    }
    return values[index];
  };
}

function hasOddValue(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i]) || Object.is(values[i], -0)) return true;
  return false;
}

/** Quickselect. Its pivots are random, so that no order of the input makes it slow. */
function settle(values: Float64Array, low: number, high: number, index: number): void {
  while (low < high) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (index <= right) high = right;
    else if (index >= left) low = left;
    else return;
  }
}
