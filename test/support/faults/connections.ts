import { MiB } from '../../../common/limits.ts';
import type { Reply, Responder } from '../reply.ts';

type Stop = NonNullable<Reply['stop']>;

export const RESET: Reply = { status: 0, stop: { after: 'request', by: 'reset' } };

export const stopsEveryReply =
  (honest: Responder, stop: Stop): Responder =>
  (request) => ({ ...honest(request), stop });

export function stopsOneReply(honest: Responder, stop: Stop, which = 0): Responder {
  let replies = 0;
  return (request) => (replies++ === which ? { ...honest(request), stop } : honest(request));
}

/** Makes the client ask again from the middle, whether or not it would have split the file. */
export const cutsFirstReply = (honest: Responder) => stopsOneReply(honest, { after: MiB + 12_345, by: 'close' });

export function changesAfterFirstReply(first: Responder, later: Responder): Responder {
  let replies = 0;
  return (request) => (replies++ === 0 ? first : later)(request);
}

export const worksOnce = (honest: Responder, refusal: Reply) => changesAfterFirstReply(honest, () => refusal);

export const refusesHead =
  (honest: Responder): Responder =>
  (request) =>
    request.method === 'HEAD' ? { status: 405 } : honest(request);

export const capsConnections =
  (honest: Responder, cap: number, refusal: Reply): Responder =>
  (request) =>
    request.othersOpen >= cap ? refusal : honest(request);

export function refusesAtFirst(honest: Responder, refusals: Reply[]): Responder {
  const left = [...refusals];
  return (request) => left.shift() ?? honest(request);
}

export const tricklesOnOneConnection =
  (honest: Responder, which: number): Responder =>
  (request) =>
    request.index === which ? { ...honest(request), rate: 200 } : honest(request);

/** Trouble that begins with the first request and passes after `ms`. */
export function failsFor(ms: number, faulty: Responder, honest: Responder): Responder {
  let until: number | undefined;
  return (request) => {
    until ??= Date.now() + ms;
    return (Date.now() < until ? faulty : honest)(request);
  };
}
