import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { delimiter, join, win32 } from 'node:path';
import tls from 'node:tls';
import { promisify } from 'node:util';
import { MiB } from '../../../common/limits.ts';
import { pemCertificatesIn } from './ca-certificates.ts';

const BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt', // Debian, Ubuntu, Arch, Gentoo
  '/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem', // Fedora, RHEL
  '/etc/pki/tls/certs/ca-bundle.crt', // older Fedora and RHEL
  '/etc/ssl/ca-bundle.pem', // openSUSE
  '/etc/ssl/cert.pem', // Alpine, the BSDs, macOS
];
const FOLDERS = ['/etc/ssl/certs', '/etc/pki/tls/certs'];
/** OpenSSL trusts only the files that `openssl rehash` names, not whatever else lies in the folder. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;

/** The user's view of the root store includes the machine's, and those set by group policy. */
const LIST_WINDOWS_ROOTS = [
  '$banned = @(Get-ChildItem Cert:\\CurrentUser\\Disallowed | ForEach-Object Thumbprint);',
  'Get-ChildItem Cert:\\CurrentUser\\Root | Where-Object { $banned -notcontains $_.Thumbprint } | ForEach-Object {',
  "'-----BEGIN CERTIFICATE-----'; [Convert]::ToBase64String($_.RawData, 'InsertLineBreaks');",
  "'-----END CERTIFICATE-----' }",
].join(' ');

async function hashedFilesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => HASHED_NAME.test(name)).map((name) => join(folder, name));
}

/** The stores of Windows and macOS, which are not files. */
async function nativeStore(): Promise<string> {
  if (process.platform !== 'win32' && process.platform !== 'darwin') return '';
  // Since Node 22.15.
  const { getCACertificates } = tls as { getCACertificates?: (type: 'system') => string[] };
  if (getCACertificates) return getCACertificates('system').join('\n');
  // macOS's `security` lists a keychain's certificates whether they are trusted or not, so it is no substitute.
  if (process.platform === 'darwin') return '';
  const program = win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/WindowsPowerShell/v1.0/powershell.exe');
  const args = ['-NoProfile', '-NonInteractive', '-Command', LIST_WINDOWS_ROOTS];
  const { stdout } = await promisify(execFile)(program, args, {
    timeout: 20_000,
    maxBuffer: 16 * MiB,
    windowsHide: true,
  });
  return stdout;
}

/** The authorities that the system trusts, and those in `SSL_CERT_FILE` and `SSL_CERT_DIR`. Never throws. */
export async function systemCaCertificates(): Promise<string[]> {
  const { SSL_CERT_FILE = '', SSL_CERT_DIR = '' } = process.env;
  // On Windows, any user could create \etc\ssl.
  const [bundles, folders] = process.platform === 'win32' ? [[], []] : [BUNDLES, FOLDERS];
  const hashed = await Promise.all([...new Set([...SSL_CERT_DIR.split(delimiter), ...folders])].map(hashedFilesIn));
  const texts = [await nativeStore().catch(() => '')];
  // One at a time, as descriptors may be short.
  for (const file of [SSL_CERT_FILE, ...bundles, ...hashed.flat()]) {
    texts.push(await readFile(file, 'latin1').catch(() => ''));
  }
  return [...new Set(texts.flatMap(pemCertificatesIn))];
}
