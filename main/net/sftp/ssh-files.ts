import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the keys for SFTP are. This file loads nothing of SSH, so it costs nothing at start-up. */
export interface SshFiles {
  /** Holds known_hosts and the usual keys. */
  folder: string;
  /** From `--identity`. */
  identities: string[];
}

export const sshFiles = (identities: string[] = []): SshFiles => ({
  get folder() {
    return join(homedir(), '.ssh');
  },
  identities,
});
