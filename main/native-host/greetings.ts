// When each browser's extension last said hello, as the date of an empty file. The host writes it, because a browser
// often starts while the app is closed.
import { mkdir, readdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { browserDir } from './channel.ts';

const BROWSER_NAME = /^\w[\w .-]{0,39}$/;

const greetingsDir = (profileDir: string): string => join(browserDir(profileDir), 'greetings');

export async function noteGreeting(profileDir: string, browser: unknown): Promise<void> {
  if (typeof browser !== 'string' || !BROWSER_NAME.test(browser)) return;
  await mkdir(greetingsDir(profileDir), { recursive: true, mode: 0o700 });
  await writeFile(join(greetingsDir(profileDir), browser), '');
}

export async function readGreetings(profileDir: string): Promise<Map<string, number>> {
  const dir = greetingsDir(profileDir);
  const greetings = new Map<string, number>();
  for (const name of await readdir(dir).catch(() => [])) {
    if (BROWSER_NAME.test(name)) greetings.set(name, (await stat(join(dir, name))).mtimeMs);
  }
  return greetings;
}
