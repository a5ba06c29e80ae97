/** The pass of a search over JSON inputs. */
import type { JsonOptions } from '../../json/options.js';
import { TOP_LEVEL } from '../../json/framer.js';
import type { Hit } from '../../json/search/hits.js';
import type { SearchReport } from '../../json/search/searcher.js';
import type { Finding } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import type { Batch } from '../../vectors/vector.js';
import type { FilePass, InferContext, InputRange } from '../format.js';
import { correctedStart, extenderOf, findStarts, withLines, type JsonStart } from './morsels.js';

export interface SearchTask {
  readonly text: string;
  readonly options: JsonOptions;
}

export interface SearchOutcome {
  report?: SearchReport;
}

/** A range of a search gives no rows, only its outcome. */
export function searchRange(range: InputRange<SearchTask, JsonStart>): {
  batches: AsyncIterable<Batch>;
  outcome: SearchOutcome;
} {
  const { task, start, end, checkpoint } = range;
  const outcome: SearchOutcome = {};
  const next = async (): Promise<IteratorResult<Batch>> => {
    const { Searcher } = await import('../../json/search/searcher.js');
    const request = { ...task, start, end: end?.offset ?? Infinity, extend: extenderOf(range), checkpoint };
    outcome.report = await new Searcher(range.open, request).run();
    return { done: true, value: undefined };
  };
  return { batches: { [Symbol.asyncIterator]: () => ({ next }) }, outcome };
}

/** A path with the input of its first match. Its `lines` count from the start of that input. */
type Found = Hit & { readonly path: string; readonly input: number };

export async function searchInputs(
  task: SearchTask,
  inputs: readonly Input[],
  context: InferContext,
): Promise<Finding[]> {
  const found = new Map<string, Found>();
  const linesBefore = inputs.map(() => 0);
  let lastStop: JsonStart = { offset: 0, state: TOP_LEVEL };
  const pass: FilePass<SearchTask, JsonStart, SearchOutcome> = {
    task: () => task,
    cut: (input, bytes) => findStarts(inputs[input], task.options, bytes),
    correct: (start) => correctedStart(start, lastStop),
    async accept(input, { report }) {
      const { hits, stop, shortfall } = report as SearchReport;
      for (const [path, { count, offset, lines }] of hits) {
        const known = found.get(path);
        if (known) known.count += count;
        else
          found.set(path, {
            path,
            input,
            count,
            offset,
            lines: lines === undefined ? lines : linesBefore[input] + lines,
          });
      }
      linesBefore[input] += stop.line ?? 0;
      lastStop = stop;
      const message = `${inputs[input].label} was not searched to its end. ${shortfall}`;
      if (shortfall !== undefined) context.warn({ condition: 'SEARCH_INCOMPLETE', message });
      return true;
    },
  };
  await context.runPass(inputs, pass);
  return locate(
    [...found.values()].sort((a, b) => a.input - b.input || a.offset - b.offset),
    inputs,
    context,
  );
}

/** The lines of the matches in giant records take a second pass over their input. */
async function locate(found: readonly Found[], inputs: readonly Input[], context: InferContext): Promise<Finding[]> {
  const lines = new Map<Found, number | undefined>();
  const unnumbered = found.filter((each) => each.lines === undefined);
  for (const input of new Set(unnumbered.map((each) => each.input))) {
    const own = unnumbered.filter((each) => each.input === input);
    const starts = own.map(({ offset }) => ({ offset, state: TOP_LEVEL }));
    (await withLines(starts, inputs[input], context)).forEach(({ line }, i) => lines.set(own[i], line));
  }
  return found.map((each) => {
    const line = each.lines === undefined ? lines.get(each) : each.lines + 1;
    return { path: each.path, count: each.count, first: `${inputs[each.input].label}:${line}` };
  });
}
