import type { AccountsView, AccountView } from '../../../common/accounts.ts';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Sealed, Vault } from '../../storage/vault.ts';
import type { AccessToken, Authority, Client, Grant } from './authority.ts';
import { Tokens } from './tokens.ts';

interface StoredAccount extends AccountView {
  grant: Sealed<Grant>;
}

export interface StoredAccounts {
  accounts: StoredAccount[];
  googleClient?: { id: string; secret: Sealed<string> };
}

export function acceptAccounts({ accounts, googleClient }: Record<string, unknown>): StoredAccounts | undefined {
  const isSound =
    Array.isArray(accounts) && accounts.every((account) => typeof account?.id === 'string' && account.grant);
  return isSound ? { accounts, googleClient: googleClient as StoredAccounts['googleClient'] } : undefined;
}

export interface AccountsOptions {
  stored: StoredAccounts | undefined;
  vault: Vault;
  authority(provider: AccountView['provider']): Promise<Authority>;
  save(stored: StoredAccounts): Promise<void>;
}

const viewOf = ({ grant, ...view }: StoredAccount): AccountView => view;

const signInNeeded = (who: string): SluiceError =>
  new SluiceError(
    'sign-in-needed',
    msg`Sign in to ${who} again to continue (in the app, or with "sluice login google"). Nothing is lost.`,
  );

/** Who is signed in. Tokens never leave it except through `tokens`. */
export class Accounts {
  readonly #options: AccountsOptions;
  readonly #tokens = new Map<string, Tokens>();
  #stored: StoredAccounts;
  #saving: Promise<unknown> = Promise.resolve();

  constructor(options: AccountsOptions) {
    this.#options = options;
    this.#stored = options.stored ?? { accounts: [] };
  }

  view(): AccountsView {
    const { accounts, googleClient } = this.#stored;
    const id = googleClient?.id ?? process.env.GOOGLE_CLIENT_ID;
    return {
      accounts: accounts.map(viewOf),
      googleClient: id ? { id, from: googleClient ? 'settings' : 'environment' } : null,
    };
  }

  tokens(id: string): Tokens {
    const tokens = this.#tokens.get(id) ?? new Tokens(() => this.#refresh(id));
    this.#tokens.set(id, tokens);
    return tokens;
  }

  async setClient(client: Client | undefined): Promise<void> {
    const googleClient = client && { id: client.id, secret: await this.#options.vault.seal(client.secret) };
    await this.#save({ googleClient });
  }

  async signIn(
    provider: AccountView['provider'],
    signal: AbortSignal,
  ): Promise<{ url: string; done: Promise<AccountView> }> {
    const { authority, vault } = this.#options;
    const { url, done } = await (await authority(provider)).signIn(await this.#client(), signal);
    const saved = done.then(async ({ name, email, grant, token }) => {
      const id = email.toLowerCase() || provider;
      const account = { id, provider, name, email, needsSignIn: false, grant: await vault.seal(grant) };
      const { accounts } = this.#stored;
      const at = accounts.findIndex((known) => known.id === id);
      this.tokens(id).set(token);
      await this.#save({ accounts: at === -1 ? [...accounts, account] : accounts.with(at, account) });
      return viewOf(account);
    });
    return { url, done: saved };
  }

  /** Forgets the account in any case, and returns whether the provider confirmed that its grant is revoked. */
  async signOut(id: string): Promise<boolean> {
    const account = this.#find(id);
    if (!account) throw new SluiceError('invalid-input', msg`No such account is signed in.`);
    const { authority, vault } = this.#options;
    const revoke = async (): Promise<void> =>
      (await authority(account.provider)).revoke(await vault.open(account.grant));
    const isRevoked = await revoke().then(
      () => true,
      () => false,
    );
    this.tokens(id).set({ value: '', expiresAt: 0 });
    await this.#save({ accounts: this.#stored.accounts.filter((other) => other.id !== id) });
    return isRevoked;
  }

  async #client(): Promise<Client> {
    const { googleClient } = this.#stored;
    if (googleClient) return { id: googleClient.id, secret: await this.#options.vault.open(googleClient.secret) };
    const { GOOGLE_CLIENT_ID: id, GOOGLE_CLIENT_SECRET: secret } = process.env;
    if (id && secret) return { id, secret };
    const ways = msg`Give its ID and secret in the settings, with --credentials FILE, or as GOOGLE_CLIENT_ID and GOOGLE_CLIENT_SECRET.`;
    throw new SluiceError('sign-in-failed', msg`Signing in needs your own Google OAuth client. ${ways}`);
  }

  async #refresh(id: string): Promise<AccessToken> {
    const account = this.#find(id);
    if (!account || account.needsSignIn) throw signInNeeded(id);
    const { authority, vault } = this.#options;
    try {
      return await (await authority(account.provider)).refresh(await vault.open(account.grant));
    } catch (error) {
      if (!(error instanceof SluiceError) || error.code !== 'sign-in-needed') throw error;
      await this.#save({
        accounts: this.#stored.accounts.map((one) => (one === account ? { ...one, needsSignIn: true } : one)),
      });
      throw signInNeeded(id);
    }
  }

  #find(id: string): StoredAccount | undefined {
    return this.#stored.accounts.find((account) => account.id === id);
  }

  #save(change: Partial<StoredAccounts>): Promise<void> {
    this.#stored = { ...this.#stored, ...change };
    const saving = this.#saving.then(() => this.#options.save(this.#stored));
    this.#saving = saving.catch(() => {});
    return saving;
  }
}
