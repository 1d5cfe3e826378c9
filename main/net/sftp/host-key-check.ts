import type { ServerHostKeyAlgorithm } from 'ssh2';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { serverKey } from '../server-key.ts';
import { bareHost, fingerprintOf, judgeKey, type KnownHost, keysFor, keyTypeOf, knownHostName } from './known-hosts.ts';

const ALGORITHMS: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

/** A server has several keys and shows one. The types on record go first, so that it shows one that can be checked. */
export function hostKeyAlgorithms(entries: KnownHost[], url: URL): ServerHostKeyAlgorithm[] {
  const types = keysFor(entries, url).map(({ key }) => keyTypeOf(key));
  const known = ALGORITHMS.filter((name) => types.includes(name.startsWith('rsa-') ? 'ssh-rsa' : name));
  return [...new Set([...known, ...ALGORITHMS])];
}

/** Why the server that showed this key must not be given a login, if it must not. */
export function hostKeyRefusal(entries: KnownHost[], url: URL, key: Buffer): SluiceError | undefined {
  const verdict = judgeKey(entries, url, key);
  if (verdict.is === 'trusted') return undefined;
  const keyType = keyTypeOf(key);
  const fingerprint = fingerprintOf(key);
  if (!('entry' in verdict)) {
    const ssh = `ssh ${url.port && `-p ${url.port} `}${bareHost(url)}`;
    return new SluiceError(
      'certificate',
      msg`The host key of ${url.host} is unknown (${keyType} ${fingerprint}). If it is the right one, add it to ~/.ssh/known_hosts by connecting once with: ${ssh}`,
      { remedy: { action: 'trust-host-key', site: serverKey(url), keyType, fingerprint } },
    );
  }
  return new SluiceError(
    'certificate',
    verdict.is === 'revoked'
      ? msg`The host key of ${url.host} is revoked in line ${verdict.entry.line} of ${verdict.entry.file}, so no login was sent. Tell the server's owner.`
      : msg`The host key of ${url.host} has changed, so no login was sent. Someone may be posing as the server. Its key is now ${keyType} ${fingerprint}, which differs from line ${verdict.entry.line} of ${verdict.entry.file}. If its owner confirms the change, remove the old key with: ssh-keygen -R '${knownHostName(url)}'`,
  );
}
