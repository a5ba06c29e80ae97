import { decodePaddedBase64 } from '../../types/base64.js';

/** Stands in for `fetch` in a library that fetches its own code from a `data:` URL, which a strict policy forbids. */
export async function fetchDataUrl(url: string): Promise<Response> {
  return new Response(decodePaddedBase64(url.slice(url.indexOf(',') + 1)) as Uint8Array<ArrayBuffer>);
}
