/** A chart of the result, where it suits one: a column of labels, times or rising numbers, and then columns of numbers. */
import type { Field } from 'jsql';
import { html, svg } from './dom.js';
import { cut, isNumeric, textOf, type Result } from './values.js';

const [MOST_BARS, MOST_POINTS, MOST_SERIES] = [40, 2000, 4];
const [HEIGHT, TOP, BOTTOM, LEFT, RIGHT] = [190, 8, 166, 48, 12];
const CHARACTER_PIXELS = 6.5;
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

interface Chart {
  readonly title: string;
  readonly labels: readonly string[];
  /** Where the points of a line lie along the x axis. A bar chart has none. */
  readonly places?: readonly number[];
  readonly series: readonly { readonly name: string; readonly values: readonly number[] }[];
}

type Scale = (value: number) => number;

function placesOf({ type }: Field, labels: readonly string[]): number[] | undefined {
  const isTime = type.kind === 'date' || type.kind.startsWith('timestamp');
  if (!isTime && !isNumeric(type)) return undefined;
  const places = labels.map((label) => (isTime ? Date.parse(label) : Number(label)));
  return places.every((place, i) => Number.isFinite(place) && (i === 0 || place > places[i - 1])) ? places : undefined;
}

function chartOf({ fields: [first, ...others], rows }: Result): Chart | undefined {
  if (others.length === 0 || rows.length < 2 || rows.length > MOST_POINTS) return undefined;
  if (!others.every(({ type }) => isNumeric(type))) return undefined;
  const labels = rows.map(([label]) => textOf(label));
  const places = placesOf(first, labels);
  if (!places && (rows.length > MOST_BARS || new Set(labels).size < labels.length)) return undefined;
  const all = others.map(({ name }, i) => ({ name, values: rows.map((row) => Number(row[i + 1] ?? NaN)) }));
  const sizes = all.map(({ values }) => Math.max(...values.filter(Number.isFinite).map(Math.abs)));
  // The series share one axis, on which one of another magnitude would flatten the rest.
  const series = all.filter((_, i) => sizes[i] <= sizes[0] * 10 && sizes[i] >= sizes[0] / 10).slice(0, MOST_SERIES);
  const title = `${series.map(({ name }) => name).join(', ')} by ${first.name}`;
  return sizes[0] > 0 ? { title, labels, places, series } : undefined;
}

/** Round values that span the data and zero. */
function ticksOf({ series }: Chart): number[] {
  const values = series.flatMap((each) => each.values).filter(Number.isFinite);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = power * ([1, 2, 5].find((factor) => factor * power * 4 >= high - low) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function scale(from: readonly number[], start: number, end: number): Scale {
  return (value) => start + ((value - from[0]) / (from[from.length - 1] - from[0])) * (end - start);
}

function bars({ labels, series }: Chart, xs: readonly number[], y: Scale): SVGElement[] {
  const width = Math.min((xs[1] - xs[0]) * 0.7, 64 * series.length) / series.length;
  return series.flatMap(({ name, values }, n) =>
    values.flatMap((value, i) => {
      if (!Number.isFinite(value)) return [];
      const box = {
        x: xs[i] + (n - series.length / 2) * width,
        y: y(Math.max(value, 0)),
        width: width * 0.94,
        height: Math.abs(y(value) - y(0)),
      };
      return svg('rect', { ...box, rx: 2, class: `series-${n}` }, svg('title', {}, `${labels[i]}, ${name}: ${value}`));
    }),
  );
}

/** A NULL leaves a gap. Each stretch starts with a step of no length, so that a lone point shows as a dot. */
function lines({ series }: Chart, xs: readonly number[], y: Scale): SVGElement[] {
  return series.map(({ values }, n) => {
    const steps = values.map((value, i) =>
      !Number.isFinite(value)
        ? ''
        : Number.isFinite(values[i - 1])
          ? `L${xs[i]} ${y(value)}`
          : `M${xs[i]} ${y(value)}h0`,
    );
    return svg('path', { d: steps.join(''), class: `series-${n}` });
  });
}

/** As many labels as fit without touching. */
function axisLabels({ labels, places }: Chart, xs: readonly number[], width: number): SVGElement[] {
  const room = places ? 20 : Math.max(5, Math.floor((xs[1] - xs[0]) / CHARACTER_PIXELS) - 2);
  let free = 0;
  return labels.flatMap((label, i) => {
    const text = cut(label, room);
    const half = (text.length * CHARACTER_PIXELS) / 2;
    if (xs[i] - half < free || xs[i] + half > width) return [];
    free = xs[i] + half + (places ? 40 : 2);
    return svg('text', { x: xs[i], y: BOTTOM + 18, 'text-anchor': 'middle' }, text);
  });
}

export function showChart(container: HTMLElement, result: Result): void {
  const chart = chartOf(result);
  if (!chart) return container.replaceChildren();
  const { title, labels, places, series } = chart;
  container.replaceChildren(
    html('figcaption', {}, ...series.map(({ name }, n) => html('span', { class: `series-${n}` }, name))),
  );
  const width = container.firstElementChild?.clientWidth ?? 0;
  const ticks = ticksOf(chart);
  const y = scale(ticks, BOTTOM, TOP);
  const x = scale(places ?? [-0.5, labels.length - 0.5], LEFT, width - RIGHT);
  const xs = labels.map((_, i) => x(places?.[i] ?? i));
  const grid = ticks.flatMap((tick) => [
    svg('line', { x1: LEFT, x2: width - RIGHT, y1: y(tick), y2: y(tick) }),
    svg('text', { x: LEFT - 8, y: y(tick) + 4, 'text-anchor': 'end' }, COMPACT.format(tick)),
  ]);
  const attributes = {
    viewBox: `0 0 ${width} ${HEIGHT}`,
    role: 'img',
    'aria-label': `${places ? 'Line' : 'Bar'} chart of ${title}`,
  };
  container.append(
    svg('svg', attributes, ...grid, ...(places ? lines : bars)(chart, xs, y), ...axisLabels(chart, xs, width)),
  );
}
