import { isIP, type Socket } from 'node:net';
import { connect, type TLSSocket } from 'node:tls';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { socketHost } from '../connect.ts';
import type { Route } from '../network.ts';
import { CertificateError, explainNetworkError, withCause } from '../network-errors.ts';
import { RetryableError } from '../retry/retryable-error.ts';
import { chainOf } from '../tls/chain.ts';

/** TLS for one FTP session. Its data connections resume the control connection's TLS session, as servers demand. */
export class SessionTls {
  readonly #url: URL;
  readonly #route: Route;
  #ticket: Buffer | undefined;

  constructor(url: URL, route: Route) {
    this.#url = url;
    this.#route = route;
  }

  /** Starts the handshake. The socket gives no data unless the certificate passes. */
  wrap(socket: Socket): TLSSocket {
    const host = socketHost(this.#url);
    const { secureContext, checkChain } = this.#route;
    const servername = isIP(host) ? undefined : host;
    const secure = connect({
      socket,
      host,
      servername,
      secureContext,
      session: this.#ticket,
      rejectUnauthorized: true,
    });
    secure.on('session', (ticket: Buffer) => {
      this.#ticket = ticket;
    });
    return secure.once('secureConnect', () => {
      if (!checkChain || secure.isSessionReused() || checkChain(chainOf(secure.getPeerCertificate(true)))) return;
      secure.destroy(Object.assign(new Error('The chain breaks a constraint.'), { code: 'INVALID_CA' }));
    });
  }

  handshake(socket: Socket): Promise<TLSSocket> {
    return new Promise((resolve, reject) => {
      const secure = this.wrap(socket);
      secure.on('error', (error) => reject(this.explain(error)));
      secure.once('close', () => reject(this.explain(new Error('ECONNRESET'))));
      secure.once('secureConnect', () => secure.destroyed || resolve(secure));
    });
  }

  explain(error: NodeJS.ErrnoException): SluiceError {
    const { host, protocol } = this.#url;
    const explained = withCause(explainNetworkError(error, this.#url, undefined, false), error);
    if (explained instanceof CertificateError || !/^(EPROTO|ERR_SSL_)/.test(error.code ?? '')) return explained;
    const message = msg`No TLS connection could be made to ${host}.`;
    return protocol === 'ftps:' && error.code === 'ERR_SSL_WRONG_VERSION_NUMBER'
      ? new SluiceError('network', msg`${message} Try ftp://, which starts TLS after the greeting.`, { cause: error })
      : new RetryableError('server', 'network', message, 0, { cause: error });
  }
}
