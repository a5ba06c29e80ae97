/** The one thing that the page is busy with: its progress, its stop button, and how it ended. */
import { JsqlError, type ActionOptions, type Warning } from 'jsql';
import { byId } from './dom.js';

const [status, error, warnings, stop] = ['status', 'error', 'warnings', 'stop'].map((id) => byId(id));
const progress = byId<HTMLProgressElement>('progress');

let running: AbortController | undefined;

export function stopTask(): void {
  running?.abort();
}

export function showWarning({ message }: Warning): void {
  if (!warnings.textContent?.includes(message)) warnings.append(`${message}\n`);
}

function setBusy(isBusy: boolean): void {
  if (!isBusy && document.activeElement === stop) byId('run').focus();
  stop.hidden = progress.hidden = !isBusy;
  progress.removeAttribute('value');
}

/** Stops the task before it. What the work returns is shown as the status. */
export async function runTask(doing: string, work: (options: ActionOptions) => Promise<string>): Promise<void> {
  stopTask();
  const own = (running = new AbortController());
  const onProgress = (done: number, total: number): void => {
    if (own === running && done < total && total < Infinity) progress.value = done / total;
    else if (own === running) progress.removeAttribute('value');
  };
  [status.textContent, error.textContent, warnings.textContent] = [doing, '', ''];
  setBusy(true);
  try {
    const outcome = await work({ signal: own.signal, onProgress });
    if (own === running) status.textContent = outcome;
  } catch (cause) {
    if (own !== running) return;
    status.textContent = own.signal.aborted ? 'Stopped' : 'Failed';
    if (!own.signal.aborted) error.textContent = cause instanceof JsqlError ? cause.message : String(cause);
  }
  if (own === running) setBusy(false);
}
