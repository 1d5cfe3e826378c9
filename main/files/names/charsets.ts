import { isUtf8 } from 'node:buffer';

/** Decodes in the declared charset if that works, else as UTF-8 if it is that, else as Windows-1252. */
export function decodeBytes(bytes: Buffer, charset?: string): string {
  // Servers that say ISO-8859-1 often send UTF-8, which real Latin text almost never passes for.
  if (charset && !/^(utf-?8|iso-8859-1|us-ascii)$/i.test(charset)) {
    try {
      return new TextDecoder(charset, { fatal: true }).decode(bytes);
    } catch {
      // An unknown or wrong label says nothing about the bytes.
    }
  }
  return isUtf8(bytes) ? bytes.toString() : decodeWindows1252(bytes);
}

/** Node 20's TextDecoder reads this code page as Latin-1, which has control characters in these places. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const decodeWindows1252 = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\x80-\x9f]/g, (high) => WINDOWS_1252_HIGH.charAt(high.charCodeAt(0) - 0x80));
