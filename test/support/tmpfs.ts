import { execFileSync } from 'node:child_process';
import type { Rig } from './rig.ts';

export interface Tmpfs {
  /** Takes mount options such as `size=8m` or `ro`. */
  remount(options: string): void;
}

const run = (program: string, ...args: string[]) => void execFileSync(program, args, { stdio: 'pipe' });

/** Puts the rig's download folder on a real file system of its own. Mounting needs root on Linux. */
export function mountTmpfs(rig: Rig, options: string, skip: (note: string) => never): Tmpfs {
  const { dir } = rig;
  try {
    run('mount', '-t', 'tmpfs', '-o', options, 'tmpfs', dir);
  } catch (error) {
    const note = `NOT TESTED: this machine cannot mount a tmpfs. Run the disk tests as root on Linux. ${error}`;
    process.stderr.write(`\n${note}\n`);
    skip(note);
  }
  rig.defer(() => run('umount', '--lazy', dir));
  return { remount: (changed) => run('mount', '-o', `remount,${changed}`, dir) };
}
