import { functionNames, functionText } from '../../functions/registry.js';
import type { Call } from '../../parser/ast.js';
import { functionHint } from '../../parser/dialects/index.js';
import { fail, unsupported } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';

/** Spark's functions that jsql leaves out on purpose. */
const OUT_OF_SCOPE: readonly (readonly [RegExp, string])[] = [
  [/^(hll|theta|tuple|kll|approx_top_k|count_min_sketch)(_|$)/, 'sketches'],
  [/^xpath(_|$)|_xml$/, 'XML'],
  [/_avro$/, 'Avro'],
  [/_protobuf$/, 'Protobuf'],
  [/^st_/, 'geospatial types'],
  [/^collat(e|ion)s?$/, 'collations'],
  [/^(time|current_time|localtime|make_time|(try_)?to_time|time_(diff|trunc|(from|to)_\w+))$/, 'the TIME type'],
  [/^(timestamp|unix)_nanos$/, 'timestamps with nanoseconds'],
  [/^session_window$/, 'session windows'],
  [/^input_file_block_(start|length)$/, 'the blocks that Spark cuts files into'],
  [/^measure$/, 'metric views'],
  [/^python_worker_logs$/, 'Python workers'],
  [/^((try_)?reflect|java_method)$/, 'JVM reflection'],
];

/** In lower case, and without a qualifier that says it is built in or temporary. */
export function functionName({ name }: Call): string {
  return name
    .join('.')
    .toLowerCase()
    .replace(/^(system\.)?(builtin|session)\./, '');
}

export function checkInScope(name: string): void {
  const area = OUT_OF_SCOPE.find(([pattern]) => pattern.test(name))?.[1];
  if (area) unsupported(`The function \`${name}\``, { hint: `Out of scope for jsql: ${area}.` });
}

export function unknownFunction(name: string): never {
  checkInScope(name);
  const example = functionText(name)?.example;
  const hint =
    functionHint(name) ??
    (example
      ? `It cannot be called like this. Write, for example: SELECT ${example.sql}${example.from ? ` FROM ${example.from}` : ''}`
      : didYouMean(name, functionNames()));
  return fail('UNRESOLVED_ROUTINE', `There is no function \`${name}\`${example ? ' of this form' : ''}.`, { hint });
}
