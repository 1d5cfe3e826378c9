import { msg } from '../../../common/message.ts';
import { connectTo } from '../connect.ts';
import type { Network } from '../network.ts';
import { SilenceError } from '../retry/retryable-error.ts';
import { type Handshake, startSftp, type Wait } from './handshake.ts';
import { readKnownHosts, SSH_PORT } from './known-hosts.ts';
import { SftpSession } from './session.ts';

/** Connects, checks the host key and logs in, all within one time limit. */
export async function openSession(
  network: Network,
  handshake: Omit<Handshake, 'knownHosts'>,
  { signal, silenceMs }: Wait,
): Promise<SftpSession> {
  const { url } = handshake;
  const began = performance.now();
  const knownHosts = await readKnownHosts(network.credentials.ssh.folder);
  signal.throwIfAborted();
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(new SilenceError(msg`${url.host} did not answer.`, silenceMs)), silenceMs);
  const onAbort = (): void => stop.abort(signal.reason);
  signal.addEventListener('abort', onAbort);
  try {
    const socket = await connectTo(network, url, { port: Number(url.port) || SSH_PORT, signal: stop.signal });
    const sftp = await startSftp(socket, { ...handshake, knownHosts }, stop.signal);
    return new SftpSession(socket, sftp, url.host, performance.now() - began);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
  }
}
