import { API_ROOT } from '../../../common/api-paths.ts';
import type { CommandInput, CommandResult, ServiceCommandName } from '../../../common/contract.ts';
import { type Outcome, SluiceError, unwrap } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { AccessFile } from '../../api/access-file.ts';
import { profileDir } from '../../storage/profile-dir.ts';

const ANSWER_MS = 120_000;

export type Call = <Name extends ServiceCommandName>(
  name: Name,
  input: CommandInput<Name>,
) => Promise<CommandResult<Name>>;

const notRunning = (where = ''): SluiceError =>
  new SluiceError(
    'network',
    msg`No Sluice answers${where}. Start "sluice serve", or switch the API on in the app's settings.`,
  );

async function locate(server: string | undefined): Promise<{ url: URL; token: string }> {
  if (server === undefined) {
    const { running, token } = (await AccessFile.read(profileDir())).content;
    if (!running) throw notRunning();
    return { url: new URL(running.url), token: running.token ?? token };
  }
  // This profile's own token is never sent elsewhere.
  const [url, token] = [URL.parse(server.includes('://') ? server : `http://${server}`), process.env.SLUICE_TOKEN];
  if (!url || !token)
    throw new SluiceError('invalid-input', msg`--server needs an address, and its token in SLUICE_TOKEN.`);
  return { url, token };
}

/** The service of the running app or server. */
export async function connect(server: string | undefined): Promise<Call> {
  const { url, token } = await locate(server);
  return async (name, input) => {
    const outcome = await fetch(new URL(`${API_ROOT}/commands/${name}`, url), {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify(input),
      signal: AbortSignal.timeout(ANSWER_MS),
    })
      .then((response) => response.json() as Promise<Outcome<never>>)
      .catch(() => undefined);
    if (typeof outcome?.ok !== 'boolean') throw notRunning(` at ${url.origin}`);
    return unwrap(outcome);
  };
}
