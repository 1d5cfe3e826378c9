import type { Socket } from 'node:net';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { connectTo } from '../connect.ts';
import type { Login } from '../credentials/credentials.ts';
import { largeReads } from '../large-reads.ts';
import type { Network } from '../network.ts';
import { serverKey } from '../server-key.ts';
import { Control } from './control.ts';
import { dataPortIn, errorOfReply, type FtpReply, isBusy, isPositive, quoted, serverBusy } from './replies.ts';
import { SessionTls } from './tls.ts';

const ANONYMOUS: Login = { user: 'anonymous', password: 'anonymous@' };

const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

export class LoginRefusedError extends SluiceError {
  readonly reply: FtpReply;

  constructor(url: URL, login: Login | undefined, reply: FtpReply) {
    const message = login
      ? msg`${url.host} refused the user name or password ${quoted(reply)}.`
      : msg`${url.host} needs a user name and password ${quoted(reply)}.`;
    super('access-denied', message, { remedy: { action: 'sign-in', site: serverKey(url) } });
    this.reply = reply;
  }
}

/** What earlier sessions have found out about a server. */
export interface ServerTraits {
  /** `required` once it has been used, so that nobody on the way can turn it off for a later session. */
  tls?: 'required' | 'not-for-anonymous';
  lacksEpsv?: boolean;
  lacksMlsd?: boolean;
  canResume?: boolean;
}

export interface SessionTarget {
  network: Network;
  url: URL;
  login: Login | undefined;
  traits: ServerTraits;
}

/** A control connection that is logged in and set to binary, and its data connections. */
export class FtpSession {
  readonly control: Control;
  readonly traits: ServerTraits;
  /** How long the server takes to answer a command. */
  roundTripMs = 0;
  readonly #target: SessionTarget;
  #address: string | undefined;
  #dataTls: SessionTls | undefined;

  private constructor(target: SessionTarget, socket: Socket) {
    this.#target = target;
    this.traits = target.traits;
    this.control = new Control(socket, target.url.host);
  }

  static async open(target: SessionTarget, signal: AbortSignal): Promise<FtpSession> {
    const { network, url } = target;
    const route = await network.routeTo(url, await network.credentials.certificateFor(url, url));
    const port = Number(url.port) || (url.protocol === 'ftps:' ? 990 : 21);
    const socket = await connectTo(network, url, { port, signal });
    const session = new FtpSession(target, socket);
    // A name may stand for several machines, and the data port is open on this one only.
    if (!route.proxy) session.#address = socket.remoteAddress;
    const abort = (): void => session.control.close(signal.reason);
    signal.addEventListener('abort', abort);
    try {
      signal.throwIfAborted();
      await session.#start(new SessionTls(url, route));
      return session;
    } catch (error) {
      session.control.close();
      signal.throwIfAborted();
      throw error;
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  /** Sends a command that must succeed. */
  async require(verb: string, argument?: string): Promise<FtpReply> {
    const reply = await this.control.send(verb, argument);
    if (!isPositive(reply)) throw errorOfReply(this.#target.url, reply);
    return reply;
  }

  /** Sends a command that the server may refuse for good. A passing failure is thrown, so that it is not taken for that. */
  async attempt(verb: string, argument?: string): Promise<FtpReply> {
    const reply = await this.control.send(verb, argument);
    if (reply.code >= 400 && reply.code < 500) throw errorOfReply(this.#target.url, reply);
    return reply;
  }

  /** The connection for the next transfer. It holds its bytes back until it is read, and keeps an error in `errored`. */
  async connectData(signal: AbortSignal): Promise<Socket> {
    const { network, url } = this.#target;
    const extended = this.traits.lacksEpsv ? undefined : dataPortIn(await this.attempt('EPSV'));
    const port = extended ?? dataPortIn(await this.require('PASV'));
    if (!port) throw new SluiceError('bad-reply', msg`${url.host} named no port for the data connection.`);
    // Some firewalls let only one of the two commands through, so a failure makes the next try use the other.
    const other = extended !== undefined && !this.#address?.includes(':');
    // TLS hands over one 16 KiB record at a time, whatever the buffer.
    const onread = this.#dataTls ? undefined : largeReads((chunk) => socket.emit('data', chunk));
    const socket: Socket = await connectTo(network, url, { port, signal, address: this.#address, onread }).catch(
      (error: unknown) => {
        this.traits.lacksEpsv = other;
        throw error;
      },
    );
    this.traits.lacksEpsv = extended === undefined;
    socket.on('error', () => {});
    return this.#dataTls?.wrap(socket).on('error', () => {}) ?? socket.pause();
  }

  async #start(tls: SessionTls): Promise<void> {
    const { control, traits } = this;
    const { url } = this.#target;
    let isSecure = url.protocol === 'ftps:';
    if (isSecure) await control.upgrade((socket) => tls.handshake(socket));
    let greeting = await control.read();
    while (greeting.code < 200) greeting = await control.read();
    if (!isPositive(greeting)) throw errorOfReply(url, greeting);
    if (!isSecure && traits.tls !== 'not-for-anonymous') {
      const reply = await control.send('AUTH', 'TLS');
      if (reply.code === 421) throw serverBusy(url, reply);
      isSecure = reply.code === 234;
      if (isSecure) await control.upgrade((socket) => tls.handshake(socket));
      else if (traits.tls === 'required') throw this.#tlsRefused(reply);
    }
    await this.#logIn(isSecure);
    if (isSecure) {
      traits.tls = 'required';
      await this.attempt('PBSZ', '0');
      const reply = await this.attempt('PROT', 'P');
      if (!isPositive(reply)) throw this.#tlsRefused(reply);
      this.#dataTls = tls;
    }
    // Windows servers use their own code page until they are told otherwise.
    if (!/vsftpd/i.test(greeting.text)) await control.send('OPTS', 'UTF8 ON');
    const askedAt = performance.now();
    await this.require('TYPE', 'I');
    this.roundTripMs = performance.now() - askedAt;
  }

  #tlsRefused(reply: FtpReply): SluiceError {
    const message = msg`${this.#target.url.host} offered TLS, and then refused it ${quoted(reply)}.`;
    return new SluiceError('network', msg`${message} Sluice does not go on unencrypted.`);
  }

  async #logIn(isSecure: boolean): Promise<void> {
    const { url, login } = this.#target;
    const { user, password } = login ?? ANONYMOUS;
    let reply = await this.control.send('USER', asBytes(user));
    const refusesTls = isSecure && !login && /anonymous.* not use encryption/i.test(reply.text);
    if (refusesTls && url.protocol === 'ftp:') this.traits.tls ??= 'not-for-anonymous';
    if (reply.code === 331) reply = await this.control.send('PASS', asBytes(password));
    if (isPositive(reply)) return;
    if (login?.password) reply = { ...reply, text: reply.text.replaceAll(asBytes(password), '***') };
    // vsftpd reports faults of its own set-up as "500 OOPS", and no other password would help.
    const isRefusal = reply.code >= 500 && !reply.text.startsWith('OOPS');
    const isAboutLogin = isRefusal || reply.code === 332 || reply.code === 430;
    const isLockedOut = /fail|incorrect|attempt/i.test(reply.text);
    if (isAboutLogin && (isLockedOut || !isBusy(reply))) throw new LoginRefusedError(url, login, reply);
    throw isBusy(reply) ? serverBusy(url, reply) : errorOfReply(url, reply);
  }
}
