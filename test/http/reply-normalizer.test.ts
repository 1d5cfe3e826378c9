import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MalformedReply } from '../../main/net/http/reply-head.ts';
import { ReplyNormalizer } from '../../main/net/http/reply-normalizer.ts';
import { MALFORMED, REFUSED, UNUSUAL } from '../support/faults/malformed-replies.ts';
import { SEEDED } from '../support/properties.ts';

const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;
const bytes = fc.uint8Array({ minLength: 1, maxLength: 40 }).map((array) => Buffer.from(array).toString('latin1'));
const readSizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 });

function normalize(reply, sizes = [Infinity]) {
  let output = '';
  const normalizer = new ReplyNormalizer({ write: (piece) => (output += piece.toString('latin1')), onMalformed() {} });
  for (let at = 0, i = 0; at < reply.length; i++) {
    const end = at + sizes[i % sizes.length];
    const read = Buffer.from(reply.slice(at, end), 'latin1');
    normalizer.write(read);
    // Sockets may reuse their buffer.
    read.fill(0);
    at = end;
  }
  normalizer.end();
  return output;
}

test('sloppy chunks come out valid however they are split, and a cut never gains an end', () => {
  const chunk = fc.tuple(bytes, fc.constantFrom('', ' ', ';a=b', ' x'), fc.constantFrom('\n', '\r\n'));
  fc.assert(
    fc.property(fc.array(chunk), readSizes, fc.nat(), (chunks, sizes, cut) => {
      const sloppy = chunks
        .map(([data, tail, end]) => `0${data.length.toString(16)}${tail}${end}${data}${end}`)
        .join('');
      const valid = chunks.map(([data]) => `${data.length.toString(16)}\r\n${data}\r\n`).join('');
      const whole = normalize(`${CHUNKED}${sloppy}0\n\nsurplus`, sizes);
      expect(whole).toBe(`${CHUNKED.replace('OK', '')}${valid}0\r\n\r\n`);
      const part = normalize((CHUNKED + sloppy).slice(0, cut % (CHUNKED.length + sloppy.length + 1)), sizes);
      expect(whole.slice(0, -5).startsWith(part)).toBe(true);
    }),
    SEEDED,
  );
});

test('a damaged reply is refused or gets a valid head, however it is split', () => {
  const samples = fc.constantFrom(...Object.values({ ...MALFORMED, ...UNUSUAL, ...REFUSED }));
  const outcome = (reply, sizes) => {
    try {
      return normalize(reply, sizes);
    } catch (error) {
      expect(error).toBeInstanceOf(MalformedReply);
      return '';
    }
  };
  fc.assert(
    fc.property(samples, fc.nat(90), bytes, readSizes, (sample, at, damage, sizes) => {
      const reply = sample.slice(0, at) + damage + sample.slice(at + 1);
      const output = outcome(reply, sizes);
      expect(output).toBe(outcome(reply, undefined));
      expect(output).toMatch(/^$|^HTTP\/1\.[01] \d{3} \r\n([!-9;-~]+: [\t -~\x80-\xff]*\r\n)*\r\n/);
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test('oversized heads, chunk lines and trailers are refused', () => {
  const endless = fc.constantFrom(
    ['', '\r\n'],
    ['', 'x'],
    ['', 'HTTP/1.1 100\n\n'],
    [OK, 'X: y\n'],
    [OK, ' '],
    [CHUNKED, '0'],
    [`${CHUNKED}0\r\n`, 'X: y\n'],
  );
  fc.assert(
    fc.property(endless, fc.integer({ min: 100, max: 100_000 }), ([start, unit], size) => {
      expect(() => normalize(start + unit.repeat(70_000 / unit.length), [size])).toThrow(MalformedReply);
    }),
    { ...SEEDED, numRuns: 50 },
  );
});

test.for([`${OK}Content-Length: 100\r\n\r\n`, CHUNKED])('a body goes on in the buffer that it came in', (head) => {
  const pieces = [];
  const normalizer = new ReplyNormalizer({ write: (piece) => pieces.push(piece), onMalformed() {} });
  const body = Buffer.from('1\r\na\r\n2\r\nbc\r\n');
  normalizer.write(Buffer.from(head));
  normalizer.write(body);
  expect(pieces.at(-1)).toBe(body);
});
