import { unsupported } from '../types/errors.js';

export function refuseFunctions(): never {
  return unsupported('A JavaScript function in SQL, under `worker: true`,', {
    hint: 'A function cannot move to another thread. Use CREATE TEMPORARY FUNCTION, or `map` and `filter` with a callback.',
  });
}
