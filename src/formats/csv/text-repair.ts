/** Turns bytes that may not be UTF-8 into text. */
import { decodeUtf8, isValidUtf8 } from '../../types/utf8.js';
import type { ReadOptions } from './options.js';

export class TextRepair {
  wasNeeded = false;
  private readonly triesCodePage: boolean;
  private codePage: TextDecoder | undefined;

  /** Where the encoding is left to detection, such bytes are read as windows-1252. Otherwise they become U+FFFD. */
  constructor({ detect, encoding }: ReadOptions) {
    this.triesCodePage = detect && encoding === undefined;
  }

  decode(bytes: Uint8Array, start: number, end: number): string {
    const text = decodeUtf8(bytes, start, end);
    if (!text.includes('\ufffd') || isValidUtf8(bytes.subarray(start, end))) return text;
    this.wasNeeded = true;
    return this.triesCodePage ? this.decodeRuns(bytes.subarray(start, end)) : text;
  }

  /** Each run of bytes outside ASCII is judged alone, so a cell reads the same by itself as within its record. */
  private decodeRuns(bytes: Uint8Array): string {
    const codePage = (this.codePage ??= new TextDecoder('windows-1252'));
    let text = '';
    for (let from = 0, to = 0; from < bytes.length; from = to) {
      const isAscii = bytes[from] < 0x80;
      while (to < bytes.length && bytes[to] < 0x80 === isAscii) to++;
      const run = bytes.subarray(from, to);
      const isUtf8 = isAscii || (run.length > 1 && isValidUtf8(run));
      // Without `stream`, some releases of Node decode ISO-8859-1 instead, which has no euro sign.
      text += isUtf8 ? decodeUtf8(run) : codePage.decode(run, { stream: true });
    }
    return text;
  }
}
