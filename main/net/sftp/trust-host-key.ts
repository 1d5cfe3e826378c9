import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Network } from '../network.ts';
import { hostKeyRefusal } from './host-key-check.ts';
import { addKnownHost, fingerprintOf, readKnownHosts } from './known-hosts.ts';
import { openSession } from './open-session.ts';

const WAIT_MS = 20_000;
const NO_LOGIN = { user: '', password: '', keys: [], locked: [], isForClient: false };

class KeySeen extends Error {
  readonly key: Buffer;

  constructor(key: Buffer) {
    super('The handshake was ended at the host key.');
    this.key = key;
  }
}

async function fetchHostKey(network: Network, url: URL): Promise<Buffer> {
  const handshake = { url, login: NO_LOGIN, onHostKey: (key: Buffer) => new KeySeen(Buffer.from(key)) };
  const wait = { signal: new AbortController().signal, silenceMs: WAIT_MS };
  const outcome = await openSession(network, handshake, wait).catch((error: unknown) => error);
  if (outcome instanceof KeySeen) return outcome.key;
  throw outcome;
}

/** Adds a server's key to known_hosts, if it is the one whose fingerprint the user saw and it replaces no other. */
export async function trustHostKey(network: Network, url: URL, fingerprint: string): Promise<void> {
  const { folder } = network.credentials.ssh;
  const key = await fetchHostKey(network, url);
  if (fingerprintOf(key) !== fingerprint)
    throw new SluiceError('certificate', msg`${url.host} now shows another key, so it was not trusted.`);
  const refusal = hostKeyRefusal(await readKnownHosts(folder), url, key);
  if (refusal?.remedy) await addKnownHost(folder, url, key);
  else if (refusal) throw refusal;
}
