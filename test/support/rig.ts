import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { KiB, MiB } from '../../common/limits.ts';
import { type CliOptions, type CliResult, type CliRun, startCli } from './cli.ts';
import type { Responder } from './reply.ts';
import { type ServerOptions, startServer, type TestServer } from './server.ts';
import { makeTempFolder, removeFolder } from './temp-folder.ts';
import { waitFor } from './wait-for.ts';

/** The least that `startSlowly` and `leaveUnfinished` have received when they return. */
export const HEAD_START = MiB;

export const receivedBy = (run: CliRun): number =>
  run.events.findLast(({ event }) => event === 'progress')?.received ?? 0;

/** One user's download folder and profile, with the servers and processes that a test starts around them. */
export class Rig {
  readonly root = makeTempFolder();
  readonly home = join(this.root, 'profile');
  dir = join(this.root, 'downloads');
  readonly #cleanups: (() => unknown)[] = [() => removeFolder(this.root)];

  constructor() {
    mkdirSync(this.home);
    mkdirSync(this.dir);
  }

  path(name = 'file.bin'): string {
    return join(this.dir, name);
  }

  files(): string[] {
    return readdirSync(this.dir).sort();
  }

  async serve(respond: Responder, options?: ServerOptions): Promise<TestServer> {
    const server = await startServer(respond, options);
    this.defer(server.close);
    return server;
  }

  /** Starts `sluice` with exactly these arguments. */
  sluice(args: string[], options?: CliOptions): CliRun {
    const run = startCli(args, { home: this.home, ...options });
    this.defer(() => run.stop('SIGKILL'));
    return run;
  }

  start(args: string[], options?: CliOptions): CliRun {
    return this.sluice(['get', '--json', '--dir', this.dir, ...args], options);
  }

  get(args: string[], options?: CliOptions): Promise<CliResult> {
    return this.start(args, options).done;
  }

  /** Returns in mid-download, with some seconds to go. The server is back to its own pace for new requests. */
  async startSlowly(server: TestServer, args = [server.url()]): Promise<CliRun> {
    const { respond } = server;
    server.respond = (request) => ({ ...respond(request), rate: 700 * KiB });
    const run = this.start(['--connections', '1', ...args]);
    await waitFor('the download to get going', () => {
      if (run.child.exitCode !== null) throw new Error(`It ended early: ${JSON.stringify(run.events.slice(-2))}`);
      return receivedBy(run) >= HEAD_START;
    });
    server.respond = respond;
    return run;
  }

  /** Interrupts a download part of the way through, and clears the server's list of requests. */
  async leaveUnfinished(server: TestServer, args?: string[]): Promise<CliResult> {
    const result = await (await this.startSlowly(server, args)).stop('SIGINT');
    if (result.code !== 130) throw new Error(`Ctrl-C gave exit code ${result.code}: ${result.stderr}`);
    server.requests.length = 0;
    return result;
  }

  defer(cleanup: () => unknown): void {
    this.#cleanups.unshift(cleanup);
  }

  async close(): Promise<void> {
    for (const cleanup of this.#cleanups) await cleanup();
  }
}
