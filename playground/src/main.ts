/** The playground: connects the page's controls to one session. */
import { createSession, type ActionOptions, type DataFrame } from 'jsql';
import { showChart } from './chart.js';
import { byId } from './dom.js';
import { Editor } from './editor.js';
import { quoted, viewName } from './names.js';
import { SAMPLES, type Sample } from './samples.js';
import { SchemaTree } from './schema-tree.js';
import { showTable } from './table.js';
import { runTask, showWarning, stopTask } from './task.js';
import { toResult, type Result } from './values.js';

/** The table holds no more rows than this. A download has all of them. */
const MOST_ROWS = 100_000;
const NO_RESULT: Result = { fields: [], rows: [] };

const session = createSession({
  worker: true,
  // No SQL can reach the network. Otherwise even the check of a half-typed URL would send a request.
  sandbox: true,
  timeout: 3_600_000,
  memoryLimit: '2GB',
  // No number or timestamp loses a digit on its way to the table.
  exact: true,
  onWarning: showWarning,
});
const editor = new Editor(byId('editor'), session);
const tree = new SchemaTree(byId('tree'), byId('search'), (path) => editor.insert(path));
const download = byId<HTMLButtonElement>('download');
/** The name of each view's file. */
const fileNames = new Map<string, string>();
let shown: { readonly frame?: DataFrame; readonly result: Result } = { result: NO_RESULT };

function show(result: Result, frame?: DataFrame): void {
  shown = { frame, result };
  download.disabled = result.fields.length === 0;
  showChart(byId('chart'), result);
  showTable(byId('result'), result);
}

async function query(options: ActionOptions): Promise<string> {
  const start = performance.now();
  try {
    const frame = session.sql(editor.text);
    const { fields } = await frame.schema(options);
    const rows = await frame.take(MOST_ROWS + 1, options);
    options.signal?.throwIfAborted();
    show(toResult(fields, rows.slice(0, MOST_ROWS)), frame);
    const count = rows.length > MOST_ROWS ? `The first ${MOST_ROWS.toLocaleString()}` : rows.length.toLocaleString();
    const what = fields.length === 0 ? 'Done' : `${count} ${rows.length === 1 ? 'row' : 'rows'}`;
    return `${what} in ${Math.round(performance.now() - start).toLocaleString()} ms`;
  } catch (error) {
    if (!options.signal?.aborted) show(NO_RESULT);
    throw error;
  }
}

function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), 3);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

/** A file of the same name replaces its view. Gives the view's name. */
async function addView(file: File, options: ActionOptions): Promise<string> {
  const name = viewName(file.name, (taken) => (fileNames.get(taken) ?? file.name) !== file.name);
  const frame = session.read.format('auto').load(file);
  const schema = await frame.schema(options);
  frame.createOrReplaceTempView(quoted(name));
  fileNames.set(name, file.name);
  tree.add(name, schema, sizeText(file.size));
  return name;
}

function openFiles(files: readonly File[]): void {
  if (files.length === 0) return;
  void runTask('Reading…', async (options) => {
    for (const file of files) editor.text = `SELECT *\nFROM ${quoted(await addView(file, options))}\nLIMIT 1000`;
    return query(options);
  });
}

function openSample({ file, sql }: Sample): void {
  void runTask('Reading…', async (options) => {
    await addView(file(), options);
    editor.text = sql;
    return query(options);
  });
}

async function save(options: ActionOptions): Promise<string> {
  const format = byId<HTMLSelectElement>('format').value;
  const blob = new Blob([await (shown.frame as DataFrame).render(format, options)]);
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: `result.${format}`,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return `Saved ${link.download}, ${sizeText(blob.size)}`;
}

const run = (): void => void runTask('Running…', query);
byId('run').onclick = run;
byId('stop').onclick = stopTask;
download.onclick = () => runTask('Writing…', save);
addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run();
  // The editor uses Escape to close its completions.
  if (event.key === 'Escape' && !event.defaultPrevented) stopTask();
});
addEventListener('resize', () => showChart(byId('chart'), shown.result));

const picker = byId<HTMLInputElement>('files');
const samples = byId<HTMLSelectElement>('samples');
byId('open').onclick = () => picker.click();
picker.onchange = () => {
  openFiles([...(picker.files ?? [])]);
  picker.value = samples.value = '';
};
samples.append(...SAMPLES.map(({ title }, index) => new Option(title, String(index))));
samples.onchange = () => samples.value && openSample(SAMPLES[Number(samples.value)]);

/** Listens before the editor does, which would paste a dropped file as text. */
function onFileDrag(type: 'dragover' | 'dragleave' | 'drop'): void {
  const listener = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type !== 'drop') return;
    samples.value = '';
    openFiles([...event.dataTransfer.files]);
  };
  addEventListener(type, listener, { capture: true });
}
for (const type of ['dragover', 'dragleave', 'drop'] as const) onFileDrag(type);

samples.value = '0';
openSample(SAMPLES[0]);
