/** The result as a table. Rows are drawn in pages, and only the pages near the screen are in the document. */
import { html } from './dom.js';
import { entriesOf, isNested, isNumeric, textOf, typeLabel, type Result } from './values.js';

const PAGE_ROWS = 50;
/** As style.css has it. */
const ROW_PIXELS = 29;
const [LEAST_CHARACTERS, MOST_CHARACTERS] = [6, 44];
const ENTRIES_AT_ONCE = 100;

let observer: IntersectionObserver | undefined;

/** A long list comes in parts, each behind a button. */
function entryList(entries: readonly [unknown, unknown][]): HTMLElement[] {
  const shown = entries
    .slice(0, ENTRIES_AT_ONCE)
    .map(([key, item]) =>
      html('div', { class: 'entry' }, html('span', { class: 'key' }, textOf(key)), valueNode(item)),
    );
  const rest = entries.slice(ENTRIES_AT_ONCE);
  if (rest.length === 0) return shown;
  const more = html('button', {}, `${rest.length.toLocaleString()} more`);
  more.onclick = () => more.replaceWith(...entryList(rest));
  return [...shown, more];
}

/** A nested value, or a long text, opens in place. Its content is made when it first does. */
function valueNode(value: unknown): HTMLElement {
  const text = textOf(value);
  const isLong = typeof value === 'string' && (value.length > MOST_CHARACTERS || value.includes('\n'));
  if (!isLong && !(isNested(value) && text.length > 2))
    return html('span', { class: value === null ? 'null' : undefined }, text);
  const details = html('details', {}, html('summary', {}, text));
  const content = (): HTMLElement[] => (isNested(value) ? entryList(entriesOf(value)) : [html('p', {}, String(value))]);
  details.addEventListener('toggle', () => details.append(...content()), { once: true });
  return details;
}

/** The first rows decide the widths, so that the columns stay still while the table scrolls. */
function columnWidths({ fields, rows }: Result): string {
  const sample = [...rows.slice(0, PAGE_ROWS), ...rows.slice(-1)];
  const widths = fields.map(({ name, type }, column) => {
    const lengths = [name, typeLabel(type), ...sample.map((row) => textOf(row[column]))].map(({ length }) => length);
    return Math.min(Math.max(LEAST_CHARACTERS, ...lengths), MOST_CHARACTERS);
  });
  return widths.map((width) => `${width + 4}ch`).join(' ');
}

export function showTable(container: HTMLElement, result: Result): void {
  const { fields, rows } = result;
  const classes = fields.map(({ type }) => (isNumeric(type) ? 'number' : undefined));
  const rowNode = (row: readonly unknown[], index: number): HTMLElement =>
    html(
      'div',
      { role: 'row', 'aria-rowindex': index + 2 },
      ...row.map((value, i) => html('div', { role: 'cell', class: classes[i] }, valueNode(value))),
    );

  const starts = new Map<Element, number>();
  for (let start = 0; start < rows.length; start += PAGE_ROWS) {
    const page = html('div', { role: 'rowgroup' });
    page.style.minHeight = `${Math.min(PAGE_ROWS, rows.length - start) * ROW_PIXELS}px`;
    starts.set(page, start);
  }
  const draw = (page: Element): void => {
    const start = starts.get(page) as number;
    if (!page.hasChildNodes())
      page.append(...rows.slice(start, start + PAGE_ROWS).map((row, i) => rowNode(row, start + i)));
  };
  const onChange = (changes: IntersectionObserverEntry[]): void => {
    for (const { target, isIntersecting } of changes) {
      if (isIntersecting) draw(target);
      // A page with an opened value stays as the user left it.
      else if (!target.querySelector('[open], :focus')) target.replaceChildren();
    }
  };
  observer?.disconnect();
  observer = new IntersectionObserver(onChange, { root: container, rootMargin: '600px' });
  for (const page of starts.keys()) observer.observe(page);

  const headers = fields.map(({ name, type }, i) =>
    html(
      'div',
      { role: 'columnheader', class: classes[i], title: name },
      html('span', {}, name),
      html('small', {}, typeLabel(type)),
    ),
  );
  const head = html('div', { role: 'row', class: 'head', 'aria-rowindex': 1 }, ...headers);
  const table = html('div', { role: 'table', 'aria-rowcount': rows.length + 1 }, head, ...starts.keys());
  table.style.setProperty('--columns', columnWidths(result));
  container.replaceChildren(...(fields.length > 0 ? [table] : []));
  container.scrollTo(0, 0);
}
