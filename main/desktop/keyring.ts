import { safeStorage } from 'electron';
import type { Cipher } from '../storage/vault.ts';

/** Nothing where the desktop has no keyring. */
export async function keyringCipher(): Promise<Cipher | undefined> {
  // This backend encrypts with a key that is printed in Chromium's source.
  if (process.platform === 'linux' && safeStorage.getSelectedStorageBackend() === 'basic_text') return undefined;

  // Electron 33 has only the synchronous calls, and current versions deprecate them.
  if (typeof safeStorage.encryptStringAsync === 'function') {
    if (!(await safeStorage.isAsyncEncryptionAvailable())) return undefined;
    return {
      encrypt: (text) => safeStorage.encryptStringAsync(text),
      decrypt: async (data) => (await safeStorage.decryptStringAsync(data)).result,
    };
  }
  if (!safeStorage.isEncryptionAvailable()) return undefined;
  return {
    encrypt: async (text) => safeStorage.encryptString(text),
    decrypt: async (data) => safeStorage.decryptString(data),
  };
}
