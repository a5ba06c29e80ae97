import type { Place } from '../place.js';

export const s3: Place = {
  schemes: ['s3', 's3a'],
  options:
    /^(accessKeyId|secretAccessKey|sessionToken|region|endpoint|profile|instanceRole|inferAllPartitions|timeout|retries|fs\.s3a\.((access|secret)\.key|session\.token|endpoint(\.region)?|path\.style\.access))$/i,
  list: async (url, options, access) =>
    access.archives.list(await (await import('./store.js')).s3Store(url, access), url, options),
};
