import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Credentials } from '../../net/credentials/credentials.ts';
import { forSite } from '../../net/credentials/scope.ts';

/** Where `hf auth login` keeps it. */
function tokenFile(): string {
  const { HF_TOKEN_PATH, HF_HOME, XDG_CACHE_HOME } = process.env;
  const home = HF_HOME || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'huggingface');
  return (HF_TOKEN_PATH || join(home, 'token')).replace(/^~(?=[\\/])/, homedir);
}

async function findToken(hub: URL, credentials: Credentials): Promise<string | undefined> {
  const login = await forSite(credentials.saved.logins, hub)?.();
  // Any other login is for a mirror that asks for a password, and is sent as one.
  if (login) return !login.user || login.password.trim().startsWith('hf_') ? login.password : undefined;
  const { HF_TOKEN, HUGGING_FACE_HUB_TOKEN } = process.env;
  return HF_TOKEN || HUGGING_FACE_HUB_TOKEN || readFile(tokenFile(), 'utf8').catch(() => undefined);
}

/** From a sign-in, the environment or the official client's file, in that order. */
export async function hubToken(hub: URL, credentials: Credentials): Promise<string | undefined> {
  const token = (await findToken(hub, credentials))?.trim();
  return token && /^[!-~]+$/.test(token) ? token : undefined;
}
