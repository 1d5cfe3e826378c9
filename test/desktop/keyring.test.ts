// Electron 33 has no asynchronous encryption, so these follow the source of later versions.
// test/e2e/keyring.spec.ts uses a real keyring.
import { expect, test } from 'vitest';
import { keyringCipher } from '../../main/desktop/keyring.ts';
import { Vault } from '../../main/storage/vault.ts';

const storageTagging = (tag) => ({
  isAsyncEncryptionAvailable: async () => true,
  encryptStringAsync: async (text) => Buffer.from(tag + text),
  decryptStringAsync: async (data) => ({ result: String(data).slice(3) }),
});

test.each([
  ['linux', 'v10', 'file'],
  ['linux', 'v11', 'keyring'],
  ['linux', 'v12', 'keyring'],
  ['darwin', 'v10', 'keyring'],
  ['win32', 'v10', 'keyring'],
])('on %s, a key tagged %s counts as: %s', async (platform, tag, kind) => {
  const vault = new Vault(await keyringCipher(storageTagging(tag), platform));
  expect([vault.kind, 'keyring' in (await vault.seal('hush'))]).toEqual([kind, kind === 'keyring']);
  expect(await vault.open({ keyring: Buffer.from(`${tag}"earlier"`).toString('base64') })).toBe('earlier');
});

test('a keyring that fails to encrypt is not claimed', async () => {
  const storage = { ...storageTagging('v11'), encryptStringAsync: () => Promise.reject(new Error('Locked')) };
  expect(new Vault(await keyringCipher(storage, 'linux')).kind).toBe('file');
});
