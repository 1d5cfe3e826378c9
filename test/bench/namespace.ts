import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { cleanEnv } from '../support/cli.ts';

export type Namespace = Awaited<ReturnType<typeof makeNamespace>>;

/** A network stack of its own, with no route to the machine's. It has no name, and goes with its last process. */
export async function makeNamespace() {
  const env = { ...cleanEnv(), PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  const holder = spawn('unshare', ['--net', 'sh', '-c', 'echo ready; exec cat'], { env });
  await new Promise((resolve, reject) => {
    holder.stdout.once('data', resolve);
    holder.once('error', reject).once('exit', () => reject(new Error('Making a network namespace needs root.')));
  });
  const children: ChildProcess[] = [holder];
  const enter = ['--target', `${holder.pid}`, '--net'];
  return {
    pid: holder.pid,
    /** Goes before a command that is to run inside. */
    prefix: ['nsenter', ...enter],
    /** Runs shell lines to their end, and gives their output. */
    run: (script: string) => execFileSync('nsenter', [...enter, 'sh', '-ec', script], { env, encoding: 'utf8' }),
    /** Its input stays open, since the VDE tools end when theirs does. */
    start(...command: string[]) {
      const child = spawn('nsenter', [...enter, ...command], { env, stdio: ['pipe', 'pipe', 'ignore'] });
      children.push(child);
      return child;
    },
    /** One of the kernel's tables in /proc/net. */
    read: (table: string) => readFileSync(`/proc/${holder.pid}/net/${table}`, 'utf8'),
    async close() {
      const running = children.filter((child) => child.exitCode === null && child.signalCode === null);
      await Promise.all(running.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
    },
  };
}
