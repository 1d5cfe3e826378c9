import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { AccessFile } from '../../api/access-file.ts';
import { startApi } from '../../api/server.ts';
import { requireProgram } from '../../files/program.ts';
import { openService } from '../../service/open-service.ts';
import { profileDir } from '../../storage/profile-dir.ts';
import { interruption } from '../interruption.ts';
import { nodeStoreWriter } from '../node-store.ts';
import { say } from '../print.ts';

interface ServeFlags {
  port: number;
  host: string;
  dir?: string;
  allowDir?: string[];
  allowHost?: string[];
  identity?: string[];
  run?: string;
}

/** Beside the bundle that this file is built into. */
const WEB_DIR = join(import.meta.dirname, '../renderer');

const SHORTEST_GOOD_TOKEN = 16;

export async function serve({ port, host, dir, allowDir = [], allowHost, identity, run }: ServeFlags): Promise<void> {
  const program = run && resolve(run);
  if (program) await requireProgram(program);
  const stopped = interruption();
  const profile = profileDir();
  const service = await openService({
    profileDir: profile,
    defaultDownloadDir: join(homedir(), 'Downloads'),
    sessionDir: dir && resolve(dir),
    identities: identity,
    program,
    writeStore: nodeStoreWriter(profile),
  });
  try {
    const roots = [await service.localDownloadDir(), ...allowDir.map((path) => resolve(path))];
    const access = await AccessFile.read(profile);
    const token = process.env.SLUICE_TOKEN || undefined;
    const api = await startApi({
      service,
      access,
      token,
      host,
      port,
      hostNames: allowHost,
      allowedFolders: async () => roots,
      webDir: WEB_DIR,
    });

    say(`Sluice is listening on ${api.url} and saves to ${service.settings().downloadDir}`);
    // Anything but a terminal is likely to be a log.
    if (!token)
      say(process.stdout.isTTY ? `Token: ${access.content.token}` : `The token is in ${join(profile, 'api.json')}`);
    else if (token.length < SHORTEST_GOOD_TOKEN)
      say(`SLUICE_TOKEN is short enough to guess. Use ${SHORTEST_GOOD_TOKEN} characters or more.`);
    if (!/^(localhost|127\.|::1$)/.test(host))
      say(`It is open on ${host} without encryption. Outside a trusted network, put an HTTPS proxy in front.`);
    for (const { message } of (await service.handlers.snapshot({})).notices) say(message);
    await stopped;
    await api.close();
  } finally {
    await service.close();
  }
}
