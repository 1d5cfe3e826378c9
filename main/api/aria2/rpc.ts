import { SluiceError, toProblem } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { refuseDeepNesting } from '../guards/nesting.ts';
import type { Method } from './methods.ts';
import { NOTIFICATIONS } from './notifications.ts';

const MOST_CALLS = 1000;

export interface RpcError {
  code: number;
  message: string;
}

export type RpcReply = { jsonrpc: '2.0'; id: unknown } & ({ result: unknown } | { error: RpcError });

/** Throws unless the secret is right. */
export type Authorize = (secret: string | undefined) => void;

const protocolError = (code: number, message: string): RpcReply => ({
  jsonrpc: '2.0',
  id: null,
  error: { code, message },
});

function callsIn(request: unknown): number {
  const { method, params } = (request ?? {}) as { method?: unknown; params?: unknown[] };
  return method === 'system.multicall' && Array.isArray(params?.[0]) ? Math.max(1, params[0].length) : 1;
}

function errorOf(error: unknown): RpcError {
  const { code, message } = toProblem(error);
  // Clients match on this exact word.
  const isRefusal = code === 'unauthorized' || code === 'too-many-attempts';
  return { code: 1, message: isRefusal ? 'Unauthorized' : code === 'unknown-download' ? 'GID is not found' : message };
}

/** JSON-RPC 2.0 as aria2 speaks it, whatever carries it. */
export class Rpc {
  readonly #methods: Map<string, Method>;

  constructor(methods: Record<string, Method>) {
    this.#methods = new Map(Object.entries(methods).map(([name, run]) => [`aria2.${name}`, run]));
  }

  async answer(text: string, authorize: Authorize): Promise<RpcReply | RpcReply[]> {
    let message: unknown;
    try {
      refuseDeepNesting(text);
      message = JSON.parse(text);
    } catch (error) {
      return error instanceof SluiceError
        ? protocolError(-32600, error.message)
        : protocolError(-32700, 'Parse error.');
    }
    if (!Array.isArray(message)) return this.#reply(message, authorize);
    if (message.reduce((sum, request) => sum + callsIn(request), 0) > MOST_CALLS)
      return protocolError(-32600, `A batch may hold at most ${MOST_CALLS} calls.`);
    const replies: RpcReply[] = [];
    for (const request of message) replies.push(await this.#reply(request, authorize));
    return replies;
  }

  async #reply(request: unknown, authorize: Authorize): Promise<RpcReply> {
    const { id = null, method, params = [] } = (request ?? {}) as Record<string, unknown>;
    if (typeof method !== 'string') return { ...protocolError(-32600, 'Invalid Request.'), id };
    if (!Array.isArray(params)) return { ...protocolError(-32602, 'Invalid params.'), id };
    try {
      const result = await (method === 'system.multicall'
        ? this.#multicall(params[0], authorize)
        : this.#call(method, params, authorize));
      return { jsonrpc: '2.0', id, result };
    } catch (error) {
      return { jsonrpc: '2.0', id, error: errorOf(error) };
    }
  }

  /** It takes no secret itself. Each call inside it brings one. */
  async #multicall(calls: unknown, authorize: Authorize): Promise<unknown[]> {
    if (!Array.isArray(calls) || calls.length > MOST_CALLS) {
      throw new SluiceError('invalid-input', msg`system.multicall takes a list of at most ${MOST_CALLS} calls.`);
    }
    const results: unknown[] = [];
    for (const call of calls) {
      const params = Array.isArray(call?.params) ? call.params : [];
      results.push(
        await this.#call(typeof call?.methodName === 'string' ? call.methodName : '', params, authorize).then(
          (result) => [result],
          errorOf,
        ),
      );
    }
    return results;
  }

  async #call(name: string, params: unknown[], authorize: Authorize): Promise<unknown> {
    // These two are the same for everyone, and aria2 gives them without a secret.
    if (name === 'system.listMethods')
      return [...this.#methods.keys(), 'system.multicall', 'system.listMethods', 'system.listNotifications'];
    if (name === 'system.listNotifications') return Object.values(NOTIFICATIONS);
    const [first, ...rest] = params;
    authorize(typeof first === 'string' && first.startsWith('token:') ? first.slice('token:'.length) : undefined);
    const run = this.#methods.get(name);
    if (!run) throw new SluiceError('unsupported', msg`No such method: ${name.slice(0, 100)}`);
    return run(rest);
  }
}
