import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Rig } from '../rig.ts';
import { startDaemon } from './daemon.ts';

export const SSH_USER = 'ann';
const SSH_PASSWORD = 's3cret-pass';
const NOBODY = 65_534;
const HOST_KEY_TYPES = ['ed25519', 'ecdsa'];

/** Writes a key pair, and returns the public key as `TYPE BASE64`. */
export function makeKey(file: string, type = 'ed25519', passphrase = ''): string {
  execFileSync('ssh-keygen', [
    '-q',
    '-t',
    type,
    '-N',
    passphrase,
    '-C',
    '',
    '-f',
    file,
    ...(type === 'rsa' ? ['-b', '2048'] : []),
  ]);
  return readFileSync(`${file}.pub`, 'utf8').trim();
}

/**
 * OpenSSH's server on loopback, and a home folder for a client that already knows its key. nss_wrapper gives the server
 * an account list of its own and it never runs as root, so the machine's accounts and ~/.ssh play no part.
 */
export async function startSshd(rig: Pick<Rig, 'root' | 'defer'>, { config = '', hostKeyTypes = HOST_KEY_TYPES } = {}) {
  const dir = join(rig.root, 'sshd');
  const root = join(dir, 'home');
  const home = join(rig.root, 'client');
  const sshFolder = join(home, '.ssh');
  for (const folder of [root, sshFolder]) mkdirSync(folder, { recursive: true });
  chmodSync(rig.root, 0o755);
  const write = (name: string, text: string) => {
    writeFileSync(join(dir, name), text);
    return join(dir, name);
  };

  const isRoot = process.getuid?.() === 0;
  const [uid, gid] = isRoot ? [NOBODY, NOBODY] : [process.getuid?.() ?? 0, process.getgid?.() ?? 0];
  const hash = execFileSync('openssl', ['passwd', '-6', SSH_PASSWORD], { encoding: 'utf8' }).trim();
  const hostKeys = Object.fromEntries(hostKeyTypes.map((type) => [type, makeKey(join(dir, type), type)]));
  const log = write('log', '');
  for (const name of [...hostKeyTypes, 'log']) chownSync(join(dir, name), uid, gid);
  const settings = `${config}
${hostKeyTypes.map((type) => `HostKey ${join(dir, type)}`).join('\n')}
ListenAddress 127.0.0.1
AuthorizedKeysFile ${write('authorized_keys', '')}
PidFile none
StrictModes no
UsePAM no
LogLevel VERBOSE
DisableForwarding yes
ForceCommand internal-sftp -R
Subsystem sftp internal-sftp
`;
  const command = [
    ...(isRoot ? ['setpriv', `--reuid=${uid}`, `--regid=${gid}`, '--clear-groups'] : []),
    'env',
    'LD_PRELOAD=libnss_wrapper.so',
    `NSS_WRAPPER_PASSWD=${write('passwd', `${SSH_USER}:${hash}:${uid}:${gid}::${root}:/bin/sh\n`)}`,
    `NSS_WRAPPER_GROUP=${write('group', `${SSH_USER}:x:${gid}:\n`)}`,
    ...['/usr/sbin/sshd', '-D', '-E', log, '-f', write('config', settings)],
  ];
  const port = await startDaemon(rig, command[0], (port) => [...command.slice(1), '-p', String(port)]);
  const name = `[127.0.0.1]:${port}`;
  const knownHosts = join(sshFolder, 'known_hosts');
  writeFileSync(knownHosts, `${name} ${hostKeys[hostKeyTypes[0]]}\n`);

  return {
    root,
    port,
    /** As known_hosts spells it. */
    name,
    hostKeys,
    sshFolder,
    knownHosts,
    env: { HOME: home, SSH_AUTH_SOCK: '' },
    url: (path: string, login = `${SSH_USER}:${SSH_PASSWORD}`) => `sftp://${login}@127.0.0.1:${port}/~/${path}`,
    authorize: (key: string) => void write('authorized_keys', `${key}\n`),
    /** The logins that were tried, each as `Accepted password` or the like. */
    logins: () => readFileSync(log, 'utf8').match(/^(Accepted|Failed) (password|publickey)/gm) ?? [],
  };
}
