import { API_ROOT } from '../../common/api-paths.ts';
import { type Outcome, SluiceError, unwrap } from '../../common/errors.ts';
import type { ExtensionInput, ExtensionResult, RelayedCommandName } from '../../common/extension.ts';
import { msg } from '../../common/message.ts';
import { readOptions, type Server } from '../stored-options.ts';
import { callApp } from './native-port.ts';

/** A browser stops its extension's script when a request takes 30 s. */
const SERVER_REPLY_MS = 25_000;

export async function callServer<Name extends RelayedCommandName>(
  { address, token }: Server,
  command: Name,
  input: ExtensionInput<Name>,
): Promise<ExtensionResult<Name>> {
  const response = await fetch(`${address}${API_ROOT}/commands/${command}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
    body: JSON.stringify(input),
    credentials: 'omit',
    // The body holds cookies, which must not follow a redirect to another server.
    redirect: 'error',
    signal: AbortSignal.timeout(SERVER_REPLY_MS),
  }).catch((cause) => {
    throw new SluiceError('network', msg`Sluice cannot be reached at ${address}.`, { cause });
  });
  const outcome: Outcome<ExtensionResult<Name>> | null = await response.json().catch(() => null);
  if (!outcome?.ok && !outcome?.error?.code) {
    throw new SluiceError('bad-reply', msg`The server at ${address} did not answer as Sluice does.`);
  }
  return unwrap(outcome);
}

/** Sends a command to the server in the options, or else to the app on this computer. */
export async function callSluice<Name extends RelayedCommandName>(
  command: Name,
  input: ExtensionInput<Name>,
): Promise<ExtensionResult<Name>> {
  const { server } = await readOptions();
  return server ? callServer(server, command, input) : callApp(command, input);
}
