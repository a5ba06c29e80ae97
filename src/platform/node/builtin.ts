import nodeModule from 'node:module';

interface BuiltIns {
  'node:v8': typeof import('node:v8');
  'node:vm': typeof import('node:vm');
  'node:worker_threads': typeof import('node:worker_threads');
  'node:zlib': typeof import('node:zlib');
}

/**
 * Loads one of Node's modules at once, where most runs do not need it and an import would cost them milliseconds.
 * Bundlers rewrite a plain call of `createRequire`, and may leave `import.meta.url` undefined, so this uses neither.
 */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  return Reflect.get(nodeModule, 'createRequire')(process.execPath)(name) as BuiltIns[Name];
}
