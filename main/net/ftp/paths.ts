import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { unescapeBuffer } from '../../files/names/percent.ts';

// Paths here have one character for each byte, so that a name in any encoding goes back to the server as it came.

/** A line break would end the command, and the rest would run as another. */
export const fitsInCommand = (text: string): boolean => !/[\r\n\0]/.test(text);

/** RFC 1738's `;type=` is dropped: every file is fetched as it is. */
export const withoutTypeCode = (pathname: string): string => pathname.replace(/;type=[aid]$/i, '');

/** Relative to the folder where a login starts, as in curl. `//` or `/%2F` after the host starts from the root. */
export function pathIn({ pathname }: URL): string {
  const path = unescapeBuffer(pathname.slice(1)).toString('latin1');
  if (fitsInCommand(path)) return path;
  throw new SluiceError('invalid-input', msg`The path of an FTP link cannot hold a line break or a null character.`);
}

/** The reverse of `pathIn`, without a login. */
export function linkTo({ protocol, host }: URL, path: string): string {
  const escapeByte = (byte: string): string => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`;
  return `${protocol}//${host}/${path.replace(/[^\w./~+,=()-]/g, escapeByte)}`;
}
