/** Binary values, and their forms as text. */
import { encodeBase64, textBytes } from '../../types/base64.js';

/** In lines of 76 characters, as MIME has it. */
export function toBase64(bytes: Uint8Array): string {
  return encodeBase64(bytes).replace(/.{76}(?!$)/g, '$&\r\n');
}

/** Skips characters outside the alphabet, as MIME has it. Gives `undefined` if the length or padding is wrong. */
export function fromBase64(text: string): Uint8Array | undefined {
  const kept = text.replace(/[^A-Za-z\d+/=]+/g, '');
  const paddingAt = kept.includes('=') ? kept.indexOf('=') : kept.length;
  const padding = kept.slice(paddingAt);
  const rest = paddingAt % 4;
  if (rest === 1 || /[^=]/.test(padding)) return undefined;
  if (padding !== '' && (rest === 0 || (rest === 2 && !text.startsWith('==', text.indexOf('='))))) return undefined;
  return textBytes(atob(kept.slice(0, paddingAt)));
}

/** Allows nothing but the alphabet, white space and exact padding. */
export function fromStrictBase64(text: string): Uint8Array | undefined {
  const kept = text.replace(/[\t-\r\x1c- ]+/g, '');
  const wellFormed = /^[A-Za-z\d+/]*={0,2}$/.test(kept) && (!kept.endsWith('=') || kept.length % 4 === 0);
  return wellFormed ? fromBase64(text) : undefined;
}
