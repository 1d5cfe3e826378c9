// Kinds of RAR that the samples lack. 7-Zip with the RAR decoder reads both.
import { createCipheriv, hash, pbkdf2Sync } from 'node:crypto';
import { crc32 } from 'node:zlib';

function uint32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return [...bytes];
}

/** Every number here is below 128, and so takes one byte. */
const header = (...fields) => [...uint32(crc32(Buffer.from([fields.length, ...fields]))), fields.length, ...fields];

/** RAR 5 with one short, stored, encrypted file. */
export function encryptedRar(name, text, password, { hidesNames = false } = {}) {
  const [salt, iv, rounds] = [Buffer.alloc(16, 1), Buffer.alloc(16, 2), 10];
  const derive = (more) => pbkdf2Sync(password, salt, 2 ** rounds + more, 32, 'sha256');
  const check = Buffer.alloc(8);
  for (const [index, byte] of derive(32).entries()) check[index % 8] ^= byte;
  const cipher = createCipheriv('aes-256-cbc', derive(0), iv);
  const data = Buffer.concat([cipher.update(text), cipher.final()]);
  const proof = [...check, ...hash('sha256', check, 'buffer').subarray(0, 4)];
  const encryption = [1, 0, 1, rounds, ...salt, ...iv, ...proof];
  function hidden(bytes) {
    if (!hidesNames) return bytes;
    const padded = Buffer.concat([Buffer.from(bytes)], Math.ceil(bytes.length / 16) * 16);
    return [...iv, ...createCipheriv('aes-256-cbc', derive(0), iv).update(padded)];
  }
  const file = [4, text.length, 32, ...uint32(crc32(text)), 0, 0, name.length, ...Buffer.from(name)];
  return Buffer.from([
    ...Buffer.from('Rar!\x1a\x07\x01\0', 'latin1'),
    ...(hidesNames ? header(4, 0, 0, 1, rounds, ...salt, ...proof) : []),
    ...hidden(header(1, 0, 0)),
    ...hidden(header(2, 3, encryption.length + 1, data.length, ...file, encryption.length, ...encryption)),
    ...data,
    ...hidden(header(5, 0, 0)),
  ]);
}

/** Clears the flag of a RAR 3 volume that says its set is named `.partN.rar` and not `.rNN`. */
export function withOldNumbering(volume) {
  volume[10] &= ~0x10;
  volume.writeUInt16LE(crc32(volume.subarray(9, 20)) & 0xffff, 7);
  return volume;
}
