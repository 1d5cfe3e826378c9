import type { Socket } from 'node:net';
import ssh2, { type AnyAuthMethod, type ConnectConfig, type SFTPWrapper } from 'ssh2';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { RetryableError } from '../retry/retryable-error.ts';
import { trace } from '../trace.ts';
import { LoginRefusedError, loginAttempts, type SshLogin } from './authentication.ts';
import { hostKeyAlgorithms, hostKeyRefusal } from './host-key-check.ts';
import type { KnownHost } from './known-hosts.ts';

export interface Wait {
  signal: AbortSignal;
  silenceMs: number;
}

export interface Handshake {
  url: URL;
  knownHosts: KnownHost[];
  login: SshLogin;
  /** Sees the key that the server shows, and may end the handshake there by returning an error. */
  onHostKey?(key: Buffer): Error | undefined;
}

/** Reasons for hanging up, from RFC 4253. */
const TOO_MANY_CONNECTIONS = 12;
const NO_MORE_LOGIN_METHODS = 14;

type SshError = Error & { level?: string; code?: number | string };

function explain(error: SshError, { url, login }: Handshake, firstWords: string): SluiceError {
  const options = { cause: error };
  const isRefused = error.level === 'client-authentication' || error.code === NO_MORE_LOGIN_METHODS;
  if (isRefused || /too many authentication/i.test(error.message)) return new LoginRefusedError(url, login);
  if (error.code === TOO_MANY_CONNECTIONS || /MaxStartups|Not allowed at this time/.test(firstWords))
    return new RetryableError('busy', 'server-busy', msg`${url.host} admits no more sessions.`, 0, options);
  if (/no matching/i.test(error.message))
    return new SluiceError('unsupported', msg`${url.host} offers no encryption that Sluice supports.`, options);
  if (/signature verification failed/i.test(error.message))
    return new SluiceError('certificate', msg`${url.host} could not prove that the host key is its own.`, options);
  if (firstWords && !firstWords.includes('SSH-'))
    return new RetryableError('server', 'bad-reply', msg`${url.host} sent a reply that is not SSH.`, 0, options);
  return new RetryableError('network', 'network', msg`${url.host} closed the connection before the login.`, 0, options);
}

/** Checks the host key, then logs in, then starts SFTP. On any failure the socket is closed. */
export function startSftp(socket: Socket, handshake: Handshake, signal: AbortSignal): Promise<SFTPWrapper> {
  const { url, knownHosts, login, onHostKey } = handshake;
  const { host } = url;
  const client = new ssh2.Client();
  const nextAttempt = loginAttempts(login);
  let firstWords = '';

  return new Promise((resolve, reject) => {
    const onAbort = (): void => fail(signal.reason);
    function fail(error: unknown): void {
      reject(error);
      socket.destroy();
    }
    signal.addEventListener('abort', onAbort);

    client.on('error', (error: SshError) => {
      // Without the agent, the other ways to log in go on.
      if (error.level !== 'agent') fail(explain(error, handshake, firstWords));
    });
    client.on('close', () => fail(explain(new Error('closed'), handshake, firstWords)));
    client.on('change password', () =>
      fail(new SluiceError('access-denied', msg`The password for ${host} has expired.`)),
    );
    client.once('handshake', ({ kex, sc }) => trace(() => `SSH with ${host} uses ${kex} and ${sc.cipher}.`));
    client.once('ready', () => {
      if (!socket.writable) return;
      client.sftp((cause, sftp) => {
        if (cause && !socket.writable) return fail(explain(cause, handshake, firstWords));
        if (cause) {
          const message = msg`${host} accepted the login, but would not start an SFTP session.`;
          return fail(new RetryableError('forbidden', 'unsupported', message, 0, { cause }));
        }
        resolve(sftp);
      });
    });

    socket.pause();
    socket.once('data', (chunk: Buffer) => {
      firstWords = chunk.toString('latin1', 0, 1024);
    });
    client.connect({
      sock: socket,
      username: login.user,
      readyTimeout: 0,
      // The ciphers stay as ssh2 orders them: AES-GCM first, and only those that this runtime has.
      algorithms: { serverHostKey: hostKeyAlgorithms(knownHosts, url) },
      hostVerifier(key: Buffer) {
        const refusal = onHostKey?.(key) ?? hostKeyRefusal(knownHosts, url, key);
        if (refusal) fail(refusal);
        return !refusal;
      },
      authHandler(offered: string[] | null): AnyAuthMethod | false {
        const attempt = nextAttempt(offered);
        if (attempt && attempt.type !== 'none') trace(() => `Logging in to ${host} by ${attempt.type}.`);
        return attempt;
      },
    } as ConnectConfig);
    if (signal.aborted) onAbort();
  });
}
