import { execFile } from 'node:child_process';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { CHROMIUM_EXTENSION_ID, FIREFOX_EXTENSION_ID, NATIVE_HOST_NAME } from '../../common/extension.ts';
import { type FoundBrowser, findBrowsers, type System } from './browsers.ts';
import { browserDir } from './channel.ts';
import { launcherScript } from './launcher.ts';

export interface Registration {
  name: string;
  /** Why the browser could not be told of the host. */
  failure?: string;
}

const ALLOWED = {
  chromium: { allowed_origins: [`chrome-extension://${CHROMIUM_EXTENSION_ID}/`] },
  firefox: { allowed_extensions: [FIREFOX_EXTENSION_ID] },
};

async function writeIfChanged(path: string, text: string, mode: number): Promise<void> {
  if ((await readFile(path, 'utf8').catch(() => null)) === text) return;
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  // A browser may be reading it.
  await writeFile(`${path}.tmp`, text, { mode });
  await rename(`${path}.tmp`, path);
}

async function setRegistryValue(key: string, value: string): Promise<void> {
  const program = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe');
  const reg = (...args: string[]) => promisify(execFile)(program, args, { windowsHide: true });
  const old = await reg('query', key, '/ve').catch(() => null);
  if (!old?.stdout.includes(value)) await reg('add', key, '/ve', '/t', 'REG_SZ', '/d', value, '/f');
}

/** Tells every browser that is found to run `command` as the native host of this profile. */
export async function registerHost(command: string[], profileDir: string, system: System): Promise<Registration[]> {
  const script = launcherScript(command, profileDir, system.platform);
  const path = join(browserDir(profileDir), script.name);
  await writeIfChanged(path, script.text, 0o700);

  async function register({ family, place }: FoundBrowser): Promise<void> {
    const manifest = { name: NATIVE_HOST_NAME, description: 'Sluice', path, type: 'stdio', ...ALLOWED[family] };
    const isWindows = system.platform === 'win32';
    const file = isWindows ? join(dirname(path), `${family}.json`) : join(place, `${NATIVE_HOST_NAME}.json`);
    await writeIfChanged(file, `${JSON.stringify(manifest, null, 2)}\n`, 0o644);
    if (isWindows) await setRegistryValue(`${place}\\${NATIVE_HOST_NAME}`, file);
  }

  const registrations: Registration[] = [];
  for (const browser of findBrowsers(system)) {
    const failure = await register(browser).catch((error: Error) => error.message);
    registrations.push({ name: browser.name, ...(failure && { failure }) });
  }
  return registrations;
}
