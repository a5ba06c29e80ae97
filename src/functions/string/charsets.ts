/** The character sets that `encode` and `decode` know. Each direction gives `undefined` for what it cannot convert. */
import { viewOf } from '../../vectors/allocate.js';
import { fail } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { textBytes, unitsText } from '../../types/base64.js';
import { quoteValue } from '../../types/quote.js';
import { codePointCount } from './code-points.js';

interface Charset {
  encode(text: string): Uint8Array | undefined;
  decode(bytes: Uint8Array): string | undefined;
}

const BYTE_ORDER_MARK = '\ufeff';
let strictDecoder: TextDecoder | undefined;

export function decodeStrictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return (strictDecoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })).decode(bytes);
  } catch {
    return undefined;
  }
}

function singleByte(outside: RegExp): Charset {
  const checked = (text: string): string | undefined => (outside.test(text) ? undefined : text);
  return {
    encode: (text) => (outside.test(text) ? undefined : textBytes(text)),
    decode: (bytes) => checked(unitsText(bytes)),
  };
}

function utf16(littleEndian: boolean): Charset {
  return {
    encode(text) {
      const bytes = new Uint8Array(text.length * 2);
      for (let i = 0, view = viewOf(bytes); i < text.length; i++)
        view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
      return bytes;
    },
    decode(bytes) {
      const view = viewOf(bytes);
      const text = unitsText(new Uint16Array(bytes.length >> 1).map((_, i) => view.getUint16(2 * i, littleEndian)));
      return bytes.length % 2 === 0 && text.isWellFormed() ? text : undefined;
    },
  };
}

const MARKED_UTF16: Charset = {
  encode: (text) => utf16(false).encode(text && BYTE_ORDER_MARK + text),
  decode: (bytes) => withoutMark(utf16(bytes[0] === 0xff && bytes[1] === 0xfe).decode(bytes)),
};

const UTF32: Charset = {
  encode(text) {
    const bytes = new Uint8Array(codePointCount(text) * 4);
    const view = viewOf(bytes);
    let count = 0;
    for (const char of text) view.setUint32(4 * count++, char.codePointAt(0)!);
    return bytes;
  },
  decode(bytes) {
    if (bytes.length % 4 !== 0) return undefined;
    const view = viewOf(bytes);
    const littleEndian = bytes.length > 0 && view.getUint32(0) === 0xfffe0000;
    let text = '';
    for (let at = 0; at < bytes.length; at += 4) {
      const code = view.getUint32(at, littleEndian);
      if (code > 0x10ffff) return undefined;
      text += String.fromCodePoint(code);
    }
    return withoutMark(text.toWellFormed());
  },
};

function withoutMark(text: string | undefined): string | undefined {
  return text?.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

const CHARSETS = new Map<string, Charset>([
  ['US-ASCII', singleByte(/[^\0-\x7f]/)],
  ['ISO-8859-1', singleByte(/[^\0-\xff]/)],
  ['UTF-8', { encode: encodeUtf8, decode: decodeStrictUtf8 }],
  ['UTF-16BE', utf16(false)],
  ['UTF-16LE', utf16(true)],
  ['UTF-16', MARKED_UTF16],
  ['UTF-32', UTF32],
]);

export function findCharset(name: string): Charset {
  return (
    CHARSETS.get(name.toUpperCase()) ??
    fail('INVALID_PARAMETER_VALUE.CHARSET', `There is no character set ${quoteValue(name)}.`, {
      hint: `Use one of ${[...CHARSETS.keys()].join(', ')}.`,
    })
  );
}
