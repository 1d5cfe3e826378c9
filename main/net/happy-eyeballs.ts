import { ADDRCONFIG, type LookupAddress, lookup } from 'node:dns';
import type { Agent, ClientRequestArgs } from 'node:http';
import { connect, isIP, type LookupFunction, type OnReadOpts, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';

/** How long an attempt runs alone before the next address is tried beside it (RFC 8305). */
const HEAD_START_MS = 250;
const PROXY_ADDRESS_MS = 60_000;
const MAX_REMEMBERED = 1000;

export interface ConnectOptions extends ClientRequestArgs {
  /** Ends attempts that no request waits for any more. */
  connectSignal?: AbortSignal;
}

/** By host and port, the address that last answered first. */
const winners = new Map<string, string>();

/** The address by which a host was last reached. */
export const workingAddress = (host: string, port: number): string | undefined =>
  isIP(host) ? host : winners.get(`${host} ${port}`);

const lookupOf =
  (found: LookupAddress): LookupFunction =>
  (_host, options, callback) =>
    process.nextTick(() => (options.all ? callback(null, [found]) : callback(null, found.address, found.family)));

export function addressesOf(host: string, resolver: LookupFunction = lookup): Promise<LookupAddress[]> {
  const hints = process.platform === 'win32' ? 0 : ADDRCONFIG;
  return new Promise((resolve, reject) =>
    resolver(host, { all: true, hints }, (error, found) => (error ? reject(error) : resolve(found as LookupAddress[]))),
  );
}

/** The last winner first, and the two families in turns. */
function inOrder(addresses: LookupAddress[], winner: string | undefined): LookupAddress[] {
  const sorted = addresses.toSorted((a, b) => Number(b.address === winner) - Number(a.address === winner));
  const first = sorted.filter(({ family }) => family === sorted[0]?.family);
  const second = sorted.filter(({ family }) => family !== sorted[0]?.family);
  return sorted.flatMap((_, index) => [first[index] ?? [], second[index] ?? []].flat());
}

/** Node gives an attempt up when it starts the next, so a far host never wins. Here all run until one connects. */
function race(
  key: string,
  addresses: LookupAddress[],
  open: (address: LookupAddress) => Duplex,
  signal?: AbortSignal,
): Promise<{ socket: Duplex; address: LookupAddress }> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const waiting = inOrder(addresses, winners.get(key));
    const running = new Set<Duplex>();
    let timer: NodeJS.Timeout | undefined;
    let cause: Error | undefined;
    const stop = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      waiting.length = 0;
      for (const socket of running) socket.destroy();
    };
    const fail = (error: unknown): void => {
      stop();
      reject(error);
    };
    const abort = (): void => fail(signal?.reason);
    const attempt = (address: LookupAddress): void => {
      const socket = open(address);
      const onError = (error: NodeJS.ErrnoException): void => {
        running.delete(socket);
        // That one family has no route says least about the host.
        if (!cause || !/ENETUNREACH|EADDRNOTAVAIL/.test(error.code ?? '')) cause = error;
        next();
      };
      running.add(socket);
      socket.on('error', onError).once('connect', () => {
        running.delete(socket.off('error', onError));
        stop();
        if (winners.size >= MAX_REMEMBERED) winners.clear();
        winners.set(key, address.address);
        resolve({ socket, address });
      });
    };
    const next = (): void => {
      clearTimeout(timer);
      const address = waiting.shift();
      if (!address && running.size === 0) fail(cause);
      if (!address) return;
      timer = setTimeout(next, HEAD_START_MS);
      try {
        attempt(address);
      } catch (error) {
        fail(error);
      }
    };
    signal?.addEventListener('abort', abort);
    next();
  });
}

/** A TCP connection to whichever of the host's addresses answers first. */
export async function connectRacing(
  host: string,
  port: number,
  signal: AbortSignal,
  onread?: OnReadOpts,
): Promise<Socket> {
  const open = ({ address }: LookupAddress): Socket => connect({ port, host: address, onread });
  return (await race(`${host} ${port}`, await addressesOf(host), open, signal)).socket as Socket;
}

/** Makes an agent race a host's addresses. Its sockets, unless for an IP address, then come by callback. */
export function withHappyEyeballs<A extends Agent>(agent: A): A {
  const open = agent.createConnection.bind(agent) as (options: ConnectOptions) => Duplex;
  agent.createConnection = (options: ConnectOptions, callback) => {
    const host = options.host ?? 'localhost';
    if (isIP(host)) return open(options);
    const openAt = (address: LookupAddress): Duplex => open({ ...options, lookup: lookupOf(address) });
    addressesOf(host, options.lookup)
      .then((addresses) => race(`${host} ${options.port}`, addresses, openAt, options.connectSignal))
      .then(
        ({ socket }) => callback?.(null, socket),
        (error: Error) => callback?.(error, undefined as never),
      );
    return undefined;
  };
  return agent;
}

/**
 * For proxy agents, which open their own sockets and let us choose only the address.
 * Where there are several, a trial connection picks one, and the choice is kept for a minute.
 */
export function reachableLookup(port: number, resolver?: LookupFunction): LookupFunction {
  let choice: Promise<LookupAddress> | undefined;
  const choose = async (host: string): Promise<LookupAddress> => {
    const addresses = await addressesOf(host, resolver);
    if (addresses.length === 1) return addresses[0] as LookupAddress;
    const open = ({ address }: LookupAddress): Duplex => connect(port, address);
    const { socket, address } = await race(`${host} ${port}`, addresses, open);
    socket.destroy();
    return address;
  };
  const forget = (): void => {
    choice = undefined;
  };
  return (host, options, callback) => {
    if (!choice) {
      choice = choose(host);
      choice.then(() => setTimeout(forget, PROXY_ADDRESS_MS).unref(), forget);
    }
    choice.then(
      (address) => lookupOf(address)(host, options, callback),
      (error: Error) => callback(error, []),
    );
  };
}
