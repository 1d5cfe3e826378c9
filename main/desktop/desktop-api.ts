import type { ApiStatus } from '../../common/contract.ts';
import { toProblem } from '../../common/errors.ts';
import { messageOf, msg } from '../../common/message.ts';
import { AccessFile, newSecret } from '../api/access-file.ts';
import type { Api } from '../api/server.ts';
import type { Service } from '../service/service.ts';
import { RENDERER_DIR } from './bundled-files.ts';
import { defaultDownloadDir } from './desktop-service.ts';

/** Runs the API on loopback while the settings say so. */
export class DesktopApi {
  readonly #service: Service;
  readonly #profileDir: string;
  #api: Api | undefined;
  #port: number | undefined;
  #status: Promise<ApiStatus> = Promise.resolve({ state: 'off' });

  constructor(service: Service, profileDir: string) {
    this.#service = service;
    this.#profileDir = profileDir;
    const follow = (): void => {
      const { apiEnabled, apiPort } = service.settings();
      const port = apiEnabled ? apiPort : undefined;
      if (port !== this.#port) void this.#restart(port);
    };
    service.subscribe(({ type }) => type === 'settings' && follow());
    follow();
  }

  status(): Promise<ApiStatus> {
    return this.#status;
  }

  /** Also ends every login and connection that the old token opened. */
  renewToken(): Promise<ApiStatus> {
    return this.#restart(this.#port, newSecret());
  }

  async close(): Promise<void> {
    await this.#restart(undefined);
  }

  #restart(port: number | undefined, token?: string): Promise<ApiStatus> {
    this.#port = port;
    this.#status = this.#status
      .then(async (): Promise<ApiStatus> => {
        await this.#api?.close();
        this.#api = undefined;
        return port === undefined ? { state: 'off' } : this.#start(port, token);
      })
      .catch((error: unknown) => {
        const problem = toProblem(error);
        this.#service.notify(msg`The API is not running. ${problem}`);
        return { state: 'failed', ...messageOf(problem) };
      });
    return this.#status;
  }

  async #start(port: number, token: string | undefined): Promise<ApiStatus> {
    const service = this.#service;
    const access = await AccessFile.read(this.#profileDir);
    if (token) await access.save({ token, logins: {} });
    const { startApi } = await import('../api/server.ts');
    // Extensions such as Motrix's always name the browser's folder, which is the user's Downloads folder.
    const allowedFolders = async (): Promise<string[]> => [
      ...new Set([await service.localDownloadDir(), defaultDownloadDir()]),
    ];
    this.#api = await startApi({ service, access, host: '127.0.0.1', port, allowedFolders, webDir: RENDERER_DIR });
    return { state: 'on', url: this.#api.url, token: access.content.token };
  }
}
