import type { IncomingHttpHeaders } from 'node:http';
import { SluiceError } from '../../../common/errors.ts';

/** Strongest first. */
const HEX_LENGTHS = { sha512: 128, sha256: 64, sha1: 40, md5: 32 };
export type Algorithm = keyof typeof HEX_LENGTHS;
const ALGORITHMS = Object.keys(HEX_LENGTHS) as Algorithm[];

export interface Checksum {
  algorithm: Algorithm;
  hex: string;
}

function algorithmNamed(name: string): Algorithm | undefined {
  const plain = name.trim().toLowerCase().replace('-', '');
  return ALGORITHMS.find((algorithm) => algorithm === (plain === 'sha' ? 'sha1' : plain));
}

/** Reads `sha256:HEX`, aria2's `sha-256=HEX`, or bare digits whose length tells the algorithm. */
export function parseChecksum(text: string): Checksum {
  const [, name, digits = ''] = /^(?:([^:=]*)[:=])?(.*)$/s.exec(text) ?? [];
  const hex = digits.trim().toLowerCase();
  const algorithm = name ? algorithmNamed(name) : ALGORITHMS.find((known) => HEX_LENGTHS[known] === hex.length);
  if (!algorithm) {
    throw new SluiceError('invalid-input', 'A checksum is written ALGO:HEX, with sha256, sha512, sha1 or md5.');
  }
  if (hex.length !== HEX_LENGTHS[algorithm] || !/^[\da-f]+$/.test(hex)) {
    throw new SluiceError('invalid-input', `A ${algorithm} checksum has ${HEX_LENGTHS[algorithm]} hexadecimal digits.`);
  }
  return { algorithm, hex };
}

export const formatChecksum = ({ algorithm, hex }: Checksum): string => `${algorithm}:${hex}`;

/** The digests that a reply gives for the whole file, strongest first. Malformed ones are passed over. */
export function digestsOf(headers: IncomingHttpHeaders, holdsWholeFile: boolean): Checksum[] {
  const fields = [headers['repr-digest'], headers.digest, holdsWholeFile ? headers['content-digest'] : undefined];
  if (!fields.some(Boolean)) return [];
  const found = new Map<Algorithm, string>();
  for (const [, name = '', value = ''] of fields.join(',').matchAll(/([\w-]{1,16})\s*=\s*:?([\w+/=-]+)/g)) {
    const algorithm = algorithmNamed(name);
    if (!algorithm || found.has(algorithm)) continue;
    // The RFCs ask for base64, but some servers send hexadecimal.
    const isHex = value.length === HEX_LENGTHS[algorithm] && /^[\da-f]+$/i.test(value);
    const hex = isHex ? value.toLowerCase() : Buffer.from(value, 'base64').toString('hex');
    if (hex.length === HEX_LENGTHS[algorithm]) found.set(algorithm, hex);
  }
  return ALGORITHMS.flatMap((algorithm) => {
    const hex = found.get(algorithm);
    return hex ? [{ algorithm, hex }] : [];
  });
}

/** `sha256:HEX` as aria2 writes it, `sha-256=HEX`. */
export const aria2Checksum = (checksum: string): string => checksum.replace(/^sha/, 'sha-').replace(':', '=');
