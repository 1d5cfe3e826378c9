import { randomUUID } from 'node:crypto';
import type { CredentialView } from '../../common/credentials.ts';
import type { Profile } from './profile.ts';
import type { Sealed, Vault } from './vault.ts';

export interface StoredCredential extends CredentialView {
  secret: Sealed<unknown>;
}

const STORE = 'credentials';

function isStored(item: Partial<StoredCredential> | null): boolean {
  if (typeof item?.id !== 'string' || typeof item.name !== 'string') return false;
  return typeof item.secret === 'object' && (item.kind === 'cookies' || URL.canParse(item.name));
}

/** Site logins, client certificates and cookie files. Those that are not to be remembered never reach the disk. */
export class CredentialStore {
  readonly #profile: Profile;
  readonly #vault: Vault;
  #items: StoredCredential[];
  #lastChange: Promise<unknown> = Promise.resolve();

  private constructor(profile: Profile, vault: Vault, items: StoredCredential[]) {
    this.#profile = profile;
    this.#vault = vault;
    this.#items = items;
  }

  static async open(profile: Profile, vault: Vault): Promise<CredentialStore> {
    const items = await profile.read(STORE, ({ items }) =>
      Array.isArray(items) && items.every(isStored) ? (items as StoredCredential[]) : undefined,
    );
    return new CredentialStore(profile, vault, items ?? []);
  }

  get items(): StoredCredential[] {
    return this.#items;
  }

  reveal<Secret>({ secret }: StoredCredential): Promise<Secret> {
    return this.#vault.open(secret as Sealed<Secret>);
  }

  /** Takes the place of any of the same kind and name. */
  async put(view: Omit<CredentialView, 'id'>, value: unknown): Promise<void> {
    const item = {
      ...view,
      id: randomUUID(),
      secret: view.isRemembered ? await this.#vault.seal(value) : { plain: value },
    };
    await this.#change((items) => [
      ...items.filter(({ kind, name }) => kind !== view.kind || name !== view.name),
      item,
    ]);
  }

  remove(id: string): Promise<void> {
    return this.#change((items) => items.filter((item) => item.id !== id));
  }

  /** One at a time, and only if it could be written. */
  #change(edit: (items: StoredCredential[]) => StoredCredential[]): Promise<void> {
    const change = this.#lastChange.then(async () => {
      const items = edit(this.#items);
      await this.#profile.write(STORE, { items: items.filter(({ isRemembered }) => isRemembered) });
      this.#items = items;
    });
    this.#lastChange = change.catch(() => {});
    return change;
  }
}
