import { KiB } from '../../common/limits.ts';
import type { Content } from '../support/content.ts';
import { RESET } from '../support/faults/connections.ts';
import { signInPage } from '../support/faults/pages.ts';
import type { Random } from '../support/random.ts';
import { partialReply, type Reply, type Request, type Responder, withHeaders } from '../support/reply.ts';

type Fault = (honest: Reply, context: { file: Content; request: Request; random: Random }) => Reply;

const stopsBy =
  (by: 'close' | 'reset' | 'silence'): Fault =>
  (honest, { random }) => ({ ...honest, stop: { after: random.int(0, 300 * KiB), by } });

const movesRange =
  (move: (start: number, end: number, random: Random) => [number, number]): Fault =>
  (honest, { file, random }) => {
    if (honest.status !== 206 || !honest.body) return honest;
    const [start, end] = move(honest.body.start, honest.body.end, random);
    const { etag, 'last-modified': date } = honest.headers ?? {};
    return partialReply(file, start, end, { rate: honest.rate, headers: { etag, 'last-modified': date } });
  };

/** Each is passing trouble, so a download owes the right file in spite of any mix of them. */
const FAULTS: Record<string, Fault> = {
  cut: stopsBy('close'),
  reset: stopsBy('reset'),
  refused: () => RESET,
  busy: (_, { random }) => ({ status: random.pick([429, 500, 502, 503]) }),
  late: (honest, { random }) => ({ ...honest, delayMs: random.int(100, 700) }),
  'no length': (honest) => withHeaders(honest, { 'content-length': undefined }),
  'short range': movesRange((start, end, random) => [start, random.int(start, end) + 1]),
  'early range': movesRange((start, end, random) => [Math.max(0, start - random.int(1, 50_000)), end]),
  // On a request from zero, a page cannot be told from a link that leads to one.
  'error page': (honest, { request }) => (request.range?.start ? signInPage() : honest),
  'range ignored': (honest, { file, request }) => {
    if (!request.range?.start || honest.status !== 206) return honest;
    const body = { content: file, start: 0, end: file.size };
    return withHeaders({ ...honest, status: 200, body }, { 'content-range': undefined, 'content-length': file.size });
  },
};

/** For runs that will be interrupted; in others it would only add a wait for the idle timer. */
const SILENCE = { silence: stopsBy('silence') };

/** For runs with enough connections to tell a slow one from a slow network. */
const CRAWL: Record<string, Fault> = {
  crawl: (honest, { request }) => (request.index > 0 ? { ...honest, rate: 40 } : honest),
};

/** Each holds for every request over some seconds, as a restarting proxy or a bad deployment does. */
const BURSTS: Record<string, Fault> = {
  'burst of 400': () => ({ status: 400 }),
  'burst of 416': () => ({ status: 416 }),
  'burst of 403': () => ({ status: 403 }),
  'burst of 503': () => ({ status: 503 }),
  'burst of resets': FAULTS.refused,
  'burst of pages': FAULTS['error page'],
  'burst of ignored ranges': FAULTS['range ignored'],
};
const LONG_SILENCE_MS = 12_000;

export interface FaultPlan {
  file: Content;
  random: Random;
  probability: number;
  allowSilence: boolean;
  allowCrawl: boolean;
  /** Trouble that lasts, from the request with this index on. */
  spell?: { kind: 'burst' | 'long silence'; from: number };
  onFault(name: string): void;
}

export function withRandomFaults(respond: Responder, plan: FaultPlan): Responder {
  const { file, random } = plan;
  const faults = Object.entries<Fault>({ ...FAULTS, ...(plan.allowSilence && SILENCE), ...(plan.allowCrawl && CRAWL) });
  let inARow = 0;
  const [burstName, burst] = random.pick(Object.entries(BURSTS));
  const spellMs = plan.spell?.kind === 'burst' ? random.int(500, 5000) : LONG_SILENCE_MS;
  let spellEndsAt = 0;
  return (request) => {
    const honest = respond(request);
    if (request.index === plan.spell?.from) {
      spellEndsAt = request.at + spellMs;
      plan.onFault(plan.spell.kind === 'burst' ? `${burstName} for ${spellMs} ms` : 'long silence');
    }
    if (request.at < spellEndsAt) {
      if (plan.spell.kind === 'burst') return burst(honest, { file, request, random });
      return { ...honest, pause: { after: random.pick([0, 100 * KiB]), ms: spellEndsAt - request.at } };
    }
    // Outside a burst, an unbroken run of faults is an outage, which may rightly end a download.
    inARow = inARow < 2 && random.chance(plan.probability) ? inARow + 1 : 0;
    if (inARow === 0) return honest;
    const [name, fault] = random.pick(faults);
    const reply = fault(honest, { file, request, random });
    if (reply !== honest) plan.onFault(name);
    return reply;
  };
}
