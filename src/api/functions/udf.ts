/** A JavaScript function for DataFrames, which needs no session until a frame uses it. */
import type { DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { checkFunction, typeOf } from '../checks.js';
import { Column } from '../column.js';
import type { Host } from '../frame.js';
import { REGISTER } from '../lineage.js';
import { UDFRegistration, type Arguments } from '../user-functions.js';
import { wrapper, type Operand } from './wrapper.js';

/** The count is global, since `import` and `require` may each load a copy of this module for one session. */
const COUNT = Symbol.for('jsql.udfCount');

function newName(): string {
  const count = Number(Reflect.get(globalThis, COUNT) ?? 0) + 1;
  Reflect.set(globalThis, COUNT, count);
  return `udf_${count}`;
}

/** Makes a function on Columns of a function of one row's values, `null` included. It must be synchronous. */
export function udf<Args extends unknown[] = Arguments>(
  fn: (...args: Args) => unknown,
  returnType: string | DataType = 'string',
): (...args: Operand[]) => Column {
  checkFunction(fn, 'The function');
  const [name, type] = [newName(), typeOf(returnType)];
  const register = (host: Host): void => {
    if (host.engine.catalog.userFunctions.has(name)) return;
    if (host.engine.limits.sandboxed)
      fail('NOT_ALLOWED_IN_SANDBOX', "`udf` is not allowed in a sandbox, where users' SQL could call the function.", {
        hint: 'Use `map`, or session.udf.register for a function that they may call.',
      });
    // A command in the queue may be waiting for this frame, so the function cannot wait for the queue.
    new UDFRegistration(host, (define) => define()).register(name, fn, type);
  };
  return (...args) => new Column(Object.assign(wrapper(name)(...args).node, { [REGISTER]: register }));
}
