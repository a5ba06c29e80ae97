/** Registers a DataFrame as a temporary view. */
import type { Name, Query } from '../parser/ast.js';
import type { CatalogEntry, Names } from '../planner/catalog.js';
import { findMentions } from '../planner/mentions.js';
import { Source } from '../session/names.js';
import { behindBarrier } from '../session/sandbox.js';
import type { Frame } from './frame.js';

export function registerView(frame: Frame, name: string): void {
  const { engine } = frame.host;
  const source = new Source(async () => {
    const bound = await frame.bind({});
    await releaseUnreadViews(frame);
    return { kind: 'view', ...bound, qualifier: [] };
  });
  const rows: Query = { kind: 'from', relation: { kind: 'source', source } };
  const query = engine.limits.sandboxed ? behindBarrier(rows) : rows;
  void engine.enqueue(() => {
    if (engine.catalog.view([name])) void releaseUnreadViews(frame);
    engine.catalog.setView([name], { kind: 'view', query, qualifier: [name] });
    engine.revision++;
  });
}

/**
 * A frame holds the views of the moment at which it was made, so each view would keep alive the one that it replaced.
 * This lets go of those that the frame does not name. It reads no data: a frame that needs a schema to be built is left
 * as it is, until a query has built it.
 */
async function releaseUnreadViews(frame: Frame): Promise<void> {
  const frames = new Set([frame]);
  for (const { inputs } of frames) for (const input of inputs) frames.add(input);
  const stopped = { signal: AbortSignal.abort() };
  const build = async (each: Frame): ReturnType<Frame['bind']> =>
    each.bind(stopped, (await each.ownTree(stopped)).query);
  const bound = await Promise.all([...frames].map(build)).catch(() => undefined);
  if (!bound) return;
  const mentioned: Name[] = [];
  const holders = new Set(bound.map(({ names }) => names));
  const listening = (names: Names): Names => ({
    ...names,
    relation: (name) => void mentioned.push(name),
    source(source): CatalogEntry {
      const entry = names.source(source);
      if (entry.kind === 'table' || !entry.names) return entry;
      holders.add(entry.names);
      return { ...entry, names: listening(entry.names) };
    },
  });
  await findMentions(
    bound.map(({ query }) => query),
    listening(bound[0].names),
    () => {},
  );
  for (const names of holders) names.retainOnly?.(mentioned);
}
