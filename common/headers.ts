import { SluiceError } from './errors.ts';
import { MAX_HEADER_BYTES } from './limits.ts';
import { byteSize, msg } from './message.ts';

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** Headers with lower-case names. Errors never repeat a value, as it may be a secret. */
export function checkHeaders(headers: Record<string, string>): Record<string, string> {
  let length = 0;
  const checked = Object.entries(headers).map(([name, value]) => {
    if (!TOKEN.test(name))
      throw new SluiceError('invalid-input', msg`A header name may hold only letters, digits and hyphens.`);
    if (/(?!\t)\p{Cc}/u.test(value)) {
      throw new SluiceError('invalid-input', msg`The ${name} header holds a line break or another control character.`);
    }
    length += name.length + value.length;
    return [name.toLowerCase(), value.trim()];
  });
  if (length > MAX_HEADER_BYTES) {
    throw new SluiceError(
      'limit-exceeded',
      msg`The headers are larger than the limit of ${byteSize(MAX_HEADER_BYTES)}.`,
    );
  }
  return Object.fromEntries(checked);
}

/** Reads lines such as `Name: value`. A repeated name gathers its values. */
export function parseHeaderLines(lines: string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (const [index, line] of lines.entries()) {
    const colon = line.indexOf(':');
    if (colon < 1) throw new SluiceError('invalid-input', msg`Header ${index + 1} is not written 'Name: value'.`);
    const name = line.slice(0, colon).trim().toLowerCase();
    const values = [headers.get(name), line.slice(colon + 1).trim()].filter(Boolean);
    headers.set(name, values.join(name === 'cookie' ? '; ' : ', '));
  }
  return checkHeaders(Object.fromEntries(headers));
}
