import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { Network } from '../net/network.ts';
import type { Authority } from './accounts/authority.ts';
import { dropbox } from './dropbox/index.ts';
import { ftp } from './ftp/index.ts';
import { google } from './google/index.ts';
import { huggingFace } from './hugging-face/index.ts';
import type { Provider, ProviderContext, Registration } from './provider.ts';
import { sftp } from './sftp/index.ts';
import { sharepoint } from './sharepoint/index.ts';

const REGISTRATIONS: Record<string, Registration> = { google, dropbox, sharepoint, ftp, sftp, huggingFace };

export const hasProvider = (link: URL): boolean =>
  Object.values(REGISTRATIONS).some(({ recognises }) => recognises(link));

/** A page that gives a folder's files if folders are asked for, such as a repository's. */
export const isProviderFolder = (link: URL): boolean =>
  Object.values(REGISTRATIONS).some(({ recognisesFolder }) => recognisesFolder?.(link));

/** Finds a provider's sign-in by its name. */
export const authorityFor =
  (network: Network) =>
  async (name: string): Promise<Authority> => {
    const authority = REGISTRATIONS[name]?.authority;
    if (!authority) throw new SluiceError('unsupported', msg`There is no sign-in for ${name}.`);
    return authority(network);
  };

/** Finds the provider for a link. A link that none recognises goes straight to its transport. */
export class Providers {
  readonly #context: ProviderContext;
  readonly #registrations: Registration[];
  readonly #loaded = new Map<Registration, Promise<Provider>>();

  constructor(context: ProviderContext, registrations = Object.values(REGISTRATIONS)) {
    this.#context = context;
    this.#registrations = registrations;
  }

  for(link: URL, wantsFolders = false): Promise<Provider> | undefined {
    const registration = this.#registrations.find(
      ({ recognises, recognisesFolder }) => recognises(link) || (wantsFolders && recognisesFolder?.(link)),
    );
    if (!registration) return undefined;
    const provider = this.#loaded.get(registration) ?? registration.load(this.#context);
    this.#loaded.set(registration, provider);
    return provider;
  }
}
