import { temporaryKey } from '../catalog/catalog.js';
import { Source } from '../session/names.js';
import type { Query } from '../parser/ast.js';
import type { Frame } from './frame.js';
import { pipe, valueNode } from './syntax.js';

export function registerView(frame: Frame, name: string): void {
  const { engine } = frame.host;
  const source = new Source(async () => ({ kind: 'view', ...(await frame.bind({})), qualifier: [] }));
  const rows: Query = { kind: 'from', relation: { kind: 'source', source } };
  // No condition moves past an OFFSET. So none of an end user's can see, and quote in an error, a row that the view leaves out.
  const query = engine.limits.sandboxed ? pipe(rows, { kind: 'result', offset: valueNode(0) }) : rows;
  void engine.enqueue(() => {
    engine.catalog.setView([name], { kind: 'view', query, qualifier: [name] });
    engine.hostViews.add(temporaryKey([name]));
    engine.revision++;
  });
}
