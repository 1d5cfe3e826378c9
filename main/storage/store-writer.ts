import type Conf from 'conf';
import { explainDiskError } from '../files/disk-errors.ts';

export const OWNER_ONLY = 0o600;

/** Replaces a store's whole content, atomically. */
export type WriteStore = (name: string, content: object) => void | Promise<void>;

/** `Store` is electron-store in the app, and conf, its base class, elsewhere. Both write the same files. */
export function storeWriter(Store: typeof Conf, dir: string): WriteStore {
  const stores = new Map<string, Conf>();
  return (name, content) => {
    try {
      // electron-store takes `name` where conf takes `configName`.
      const options = { cwd: dir, name, configName: name, configFileMode: OWNER_ONLY, clearInvalidConfig: true };
      const store = stores.get(name) ?? new Store({ ...options, serialize: JSON.stringify });
      stores.set(name, store);
      store.store = { ...content };
    } catch (error) {
      throw explainDiskError(error, dir);
    }
  };
}
