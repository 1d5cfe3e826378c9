/** Hexadecimal digits in each algorithm's checksum, strongest first. */
export const HEX_LENGTHS = { sha512: 128, sha256: 64, sha1: 40, md5: 32 };
