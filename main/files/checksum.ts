import { SluiceError } from '../../common/errors.ts';
import { HEX_LENGTHS } from '../../common/hash-lengths.ts';
import { count, msg } from '../../common/message.ts';

export type Algorithm = keyof typeof HEX_LENGTHS;
const ALGORITHMS = Object.keys(HEX_LENGTHS) as Algorithm[];

/** Git's ID for a file: the SHA-1 of `blob SIZE`, a zero byte and the contents. */
export const GIT_SHA1 = 'git-sha1';

export interface Checksum {
  algorithm: Algorithm | typeof GIT_SHA1;
  hex: string;
}

export type Crc = 'crc32c' | 'crc32';

/** A hash of the whole file that a server has stated. */
export interface Digest {
  algorithm: Checksum['algorithm'] | Crc;
  hex: string;
  /** It is of the file itself, and not of the encoded bytes on the wire. */
  isOfDecoded?: boolean;
}

export const sameDigest = (a: Digest, b: Digest): boolean => a.algorithm === b.algorithm && a.hex === b.hex;

/** Each once, in the order in which they were first stated. */
export const mergeDigests = (...lists: Digest[][]): Digest[] =>
  lists.flat().filter((digest, index, all) => all.findIndex((other) => sameDigest(other, digest)) === index);

export function algorithmNamed(name: string): Algorithm | undefined {
  const plain = name.trim().toLowerCase().replace('-', '');
  return ALGORITHMS.find((algorithm) => algorithm === (plain === 'sha' ? 'sha1' : plain));
}

/** Reads `sha256:HEX`, aria2's `sha-256=HEX`, or bare digits whose length tells the algorithm. */
export function parseChecksum(text: string): Checksum {
  const [, name, digits = ''] = /^(?:([^:=]*)[:=])?(.*)$/s.exec(text) ?? [];
  const hex = digits.trim().toLowerCase();
  if (name === GIT_SHA1) return { ...parseChecksum(`sha1:${hex}`), algorithm: GIT_SHA1 };
  const algorithm = name ? algorithmNamed(name) : ALGORITHMS.find((known) => HEX_LENGTHS[known] === hex.length);
  if (!algorithm) {
    throw new SluiceError('invalid-input', msg`A checksum is written ALGO:HEX, with sha256, sha512, sha1 or md5.`);
  }
  if (hex.length !== HEX_LENGTHS[algorithm] || !/^[\da-f]+$/.test(hex)) {
    throw new SluiceError(
      'invalid-input',
      msg`A ${algorithm} checksum has ${count(HEX_LENGTHS[algorithm], 'hexadecimal digit')}.`,
    );
  }
  return { algorithm, hex };
}

export const formatChecksum = ({ algorithm, hex }: Checksum): string => `${algorithm}:${hex}`;

/** `sha256:HEX` as aria2 writes it, `sha-256=HEX`. */
export const aria2Checksum = (checksum: string): string => checksum.replace(/^sha/, 'sha-').replace(':', '=');
