import { createContext, use } from 'react';
import type { Bridge, CommandInput, CommandName, CommandResult } from '../../common/contract.ts';
import { type Outcome, toProblem } from '../../common/errors.ts';
import { translate } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';

type Call = <Name extends CommandName>(name: Name, input: CommandInput<Name>) => Promise<Outcome<CommandResult<Name>>>;

/** Commands that never reject, even when the bridge itself breaks. */
export interface Client {
  /** Leaves a failure for the caller to show. */
  call: Call;
  /** Shows a failure as a toast. */
  run: Call;
  subscribe: Bridge['subscribe'];
  /** False for the desktop's own commands when a browser shows the window. Hide what needs them. */
  has(name: CommandName): boolean;
}

export function createClient(bridge: Bridge): Client {
  const call: Call = async (name, input) => {
    try {
      return await bridge.commands[name](input);
    } catch (error) {
      return { ok: false, error: toProblem(error) };
    }
  };
  const run: Call = async (name, input) => {
    const outcome = await call(name, input);
    if (!outcome.ok) showToast({ tone: 'danger', text: translate(outcome.error) });
    return outcome;
  };
  return { call, run, subscribe: (listener) => bridge.subscribe(listener), has: (name) => name in bridge.commands };
}

export const ClientContext = createContext<Client | null>(null);

export function useClient(): Client {
  const client = use(ClientContext);
  if (!client) throw new Error('useClient needs a ClientContext above it.');
  return client;
}
