import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Certificate } from '../certificates.ts';
import type { Rig } from '../rig.ts';
import { startDaemon } from './daemon.ts';

export const FTP_PASSWORD = 's3cret:@/é';

export interface VsftpdOptions {
  needsLogin?: boolean;
  maxSessions?: number;
  tls?: Certificate;
  isImplicit?: boolean;
  /** Further lines of vsftpd.conf. */
  settings?: string[];
}

/** Runs as whoever runs the tests, so its only login is the user `ftp`, with a password from a list. */
export async function startVsftpd(rig: Pick<Rig, 'root' | 'defer'>, options: VsftpdOptions = {}) {
  const { needsLogin, maxSessions = 0, tls, isImplicit, settings = [] } = options;
  const prefix = join(rig.root, 'vsftpd');
  const [root, log, passwords, config] = ['site', 'log', 'passwords', 'conf'].map((name) => join(prefix, name));
  mkdirSync(root, { recursive: true });
  writeFileSync(passwords, `${FTP_PASSWORD}\n`);
  writeFileSync(log, '');
  const port = await startDaemon(rig as Rig, 'vsftpd', (port) => {
    const lines = [
      ...['listen=YES', 'listen_address=127.0.0.1', `listen_port=${port}`, `max_per_ip=${maxSessions}`],
      ...['run_as_launching_user=YES', 'seccomp_sandbox=NO', 'isolate=NO', 'isolate_network=NO'],
      ...['anonymous_enable=YES', `anon_root=${root}`, 'anon_world_readable_only=NO', 'delay_failed_login=0'],
      ...['xferlog_enable=YES', 'log_ftp_protocol=YES', `vsftpd_log_file=${log}`],
      ...(needsLogin ? ['secure_email_list_enable=YES', `email_password_file=${passwords}`] : []),
      ...(tls ? ['ssl_enable=YES', `rsa_cert_file=${tls.certFile}`, `rsa_private_key_file=${tls.keyFile}`] : []),
      ...(tls
        ? ['allow_anon_ssl=YES', 'force_anon_logins_ssl=YES', 'force_anon_data_ssl=YES', 'ssl_ciphers=HIGH']
        : []),
      ...(isImplicit ? ['implicit_ssl=YES'] : []),
      ...settings,
    ];
    // The last line for a setting wins.
    writeFileSync(config, `${lines.join('\n')}\n`);
    return [config];
  });
  const login = needsLogin ? `ftp:${encodeURIComponent(FTP_PASSWORD)}@` : '';
  return {
    root,
    url: (path: string) => `${isImplicit ? 'ftps' : 'ftp'}://${login}127.0.0.1:${port}/${path}`,
    args: tls ? ['--ca', tls.caFile] : [],
    /** Bytes of files, in the transfers that have ended. */
    sent: () =>
      [...readFileSync(log, 'latin1').matchAll(/DOWNLOAD: .*, (\d+) bytes/g)].reduce(
        (sum, [, bytes]) => sum + Number(bytes),
        0,
      ),
    /** How often it has been sent this command. */
    count: (verb: string) => readFileSync(log, 'latin1').split(new RegExp(`FTP command: .*, "${verb}\\b`)).length - 1,
  };
}
