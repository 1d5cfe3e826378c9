import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { cleanEnv } from '../cli.ts';
import type { Rig } from '../rig.ts';
import { waitFor } from '../wait-for.ts';

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

const accepts = (port: number) =>
  new Promise<boolean>((resolve) => {
    const socket = connect(port, '127.0.0.1', () => {
      socket.destroy();
      resolve(true);
    }).once('error', () => resolve(false));
  });

/** Runs a system program in the foreground on a free loopback port until the rig closes, and returns the port. */
export async function startDaemon(
  rig: Pick<Rig, 'defer'>,
  program: string,
  argsFor: (port: number) => string[],
): Promise<number> {
  const port = await freePort();
  // Debian keeps nginx in a folder that is on root's PATH only.
  const env = { ...cleanEnv(), PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(program, argsFor(port), { env, stdio: ['ignore', 'ignore', 'pipe'] });
  let complaints = '';
  child.stderr.on('data', (text) => {
    complaints += text;
  });
  await once(child, 'spawn').catch((cause) => {
    throw new Error(`This test needs ${program}: apt-get install ${program}`, { cause });
  });
  const closed = once(child, 'close');
  rig.defer(() => child.kill('SIGKILL') && closed);
  await waitFor(`${program} to listen`, () => {
    if (child.exitCode !== null) throw new Error(`${program} did not start: ${complaints}`);
    return accepts(port);
  });
  return port;
}
