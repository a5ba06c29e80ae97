/** Shares the width of a screen among the columns of a table. */

export interface Demand {
  /** The width at which no value or name is cut. */
  readonly full: number;
  /** Below this it is better left out. */
  readonly least: number;
  /** The width at which the name of its type is whole too. */
  readonly ideal: number;
}

/** A border and a space on each side. */
const COLUMN_FRAME = 3;
/** The column of `…` that stands for those left out. */
const GAP_WIDTH = 1 + COLUMN_FRAME;

/** A column up to this width, such as one of timestamps, is made whole before longer ones grow. */
const SHORT_COLUMN = 26;
const LEAST_KEY = 12;
const KEY_SHARE = 0.4;

function total(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + COLUMN_FRAME, 1);
}

/** Gives the first column a share of the screen, or somewhat less if all the others then fit. */
export function withKey([key, ...others]: readonly Demand[], screen: number): Demand[] {
  const left = screen - total([0, ...others.map(({ least }) => least)]);
  const share = Math.min(key.full, Math.floor(screen * KEY_SHARE), left >= LEAST_KEY ? left : Infinity);
  return [{ ...key, least: Math.max(key.least, share) }, ...others];
}

/** The widths of the first columns, as many as fit. `hasGap` says that others are left out already. */
export function fitColumns(demands: readonly Demand[], screen: number, hasGap = false): number[] {
  if (screen === Infinity) return demands.map(({ ideal }) => ideal);
  const widths = demands.map(({ least }) => least);
  const room = !hasGap && (total(widths) <= screen || widths.length === 1) ? screen : screen - GAP_WIDTH;
  widths.splice(room);
  while (widths.length > 1 && total(widths) > room) widths.pop();
  if (total(widths) > room) return [Math.max(1, room - total([0]))];
  const short = widths.map((_, i) => i).filter((i) => demands[i].full <= SHORT_COLUMN);
  for (const i of short.sort((a, b) => demands[a].full - demands[b].full)) {
    const lack = demands[i].full - widths[i];
    if (lack > 0 && total(widths) + lack <= room) widths[i] += lack;
  }
  for (const goal of ['full', 'ideal'] as const) {
    // The narrowest column that wants more is served first.
    for (let spare = room - total(widths); spare > 0; spare--) {
      const wanting = widths.map((width, i) => (width < demands[i][goal] ? width : Infinity));
      const narrowest = Math.min(...wanting);
      if (narrowest === Infinity) break;
      widths[wanting.indexOf(narrowest)]++;
    }
  }
  return widths;
}
