import type { DrivePage } from '../../../common/accounts.ts';
import type { CommandInput } from '../../../common/contract.ts';
import { type ErrorCode, toProblem } from '../../../common/errors.ts';
import type { Provider, ProviderCall, ProviderContext, RemoteFile, RemoteFolder } from '../provider.ts';
import { fileAt } from '../single-file.ts';
import { browse } from './drive/browse.ts';
import { DriveClient } from './drive/client.ts';
import { Expander } from './drive/expand.ts';
import { exportSource } from './drive/export-source.ts';
import { type ApiState, apiSource } from './drive/source.ts';
import { type DriveLink, parseDriveLink } from './links.ts';
import { noFileToDownload, otherPage, publishedPage } from './problems.ts';
import { directSource } from './public/direct-source.ts';
import { expandPublic, type PublicState } from './public/expand.ts';
import { publicSource } from './public/source.ts';

/** Another account, or none, may still get the file. */
const TRY_ANOTHER: ErrorCode[] = ['not-found', 'private-file', 'access-denied', 'sign-in-needed'];

async function clientsOf(context: ProviderContext): Promise<(account: string) => DriveClient> {
  const accounts = await context.accounts();
  return (account) => new DriveClient(account, accounts.tokens(account), context.network);
}

export async function browseDrive(
  context: ProviderContext,
  query: CommandInput<'browseDrive'>,
  call: ProviderCall,
): Promise<DrivePage> {
  return browse((await clientsOf(context))(query.account), query, call);
}

export async function driveProvider(context: ProviderContext): Promise<Provider> {
  const clientFor = await clientsOf(context);

  async function expandSignedIn(link: DriveLink, call: ProviderCall): Promise<RemoteFile | RemoteFolder | undefined> {
    const ids = (await context.accounts()).view().accounts.map(({ id }) => id);
    for (const id of ids.sort((a, b) => Number(b === link.account) - Number(a === link.account))) {
      try {
        return await new Expander(clientFor(id), await context.googleExport()).expand(link, call);
      } catch (error) {
        const { code } = toProblem(error);
        if (!TRY_ANOTHER.includes(code) || (code === 'sign-in-needed' && id === link.account)) throw error;
      }
    }
    return undefined;
  }

  return {
    async expand(url, call) {
      const link = parseDriveLink(url);
      if (link?.kind === 'no-file') throw noFileToDownload();
      if (!link || link.kind === 'published') return fileAt(url);
      return (await expandSignedIn(link, call)) ?? expandPublic(link, context, call);
    },
    source(file) {
      const link = parseDriveLink(new URL(file.link));
      if (!link || link.kind === 'published') return directSource(file.link, link ? publishedPage : otherPage);
      const state = file.state as ApiState | PublicState;
      if (!('account' in state)) return publicSource(file.link, link, state.address, context);
      const client = clientFor(state.account);
      if (!state.exportAddress) return apiSource(file.link, state, client);
      const anonymous = publicSource(file.link, link, state.exportAddress, context);
      return exportSource(anonymous, new URL(state.exportAddress), state, client);
    },
  };
}
