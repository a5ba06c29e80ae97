import type { Place } from '../place.js';

export const http: Place = {
  schemes: ['http', 'https'],
  options: /^(header\..+|paginate|maxPages|timeout|retries)$/i,
  list: async (url, options, access) => (await import('./list.js')).listUrl(url, options, access),
};
