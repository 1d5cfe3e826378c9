/** The bytes behind percent escapes, in text that has one byte a character. A stray percent sign stays. */
export const unescapeBuffer = (text: string): Buffer =>
  Buffer.from(
    text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  );
