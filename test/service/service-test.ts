import { join } from 'node:path';
import Conf from 'conf';
import { test as base } from 'vitest';
import { runCommand } from '../../common/run-command.ts';
import { openService } from '../../main/service/open-service.ts';
import { storeWriter } from '../../main/storage/store-writer.ts';
import { startServer } from '../support/server.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { waitFor } from '../support/wait-for.ts';

function createWorld() {
  const root = makeTempFolder();
  const open = new Set();
  const world = {
    root,
    home: join(root, 'profile'),
    dir: join(root, 'downloads'),
    async serve(respond, options?) {
      const server = await startServer(respond, options);
      open.add(server);
      return server;
    },
    /** Opens the service on this world's profile. */
    async start(options = {}) {
      const service = await openService({
        profileDir: world.home,
        defaultDownloadDir: world.dir,
        writeStore: storeWriter(Conf, world.home),
        ...options,
      });
      const call = (name, input = {}) => runCommand(service.handlers, name, input);
      const row = async (id) => (await call('details', { id })).download;
      const app = {
        ...service,
        call,
        row,
        add: async (link, more = {}) => (await call('add', { links: [link], ...more })).ids[0],
        rows: async () => (await call('snapshot')).downloads,
        until: (id, wanted) =>
          waitFor(`a download to be ${wanted}`, async () => {
            const view = await row(id);
            return (typeof wanted === 'string' ? view.status === wanted : wanted(view)) && view;
          }),
        close: () => open.delete(app) && service.close(),
      };
      open.add(app);
      return app;
    },
    async end() {
      for (const thing of [...open].reverse()) await thing.close();
      removeFolder(root);
    },
  };
  return world;
}

/** Each test gets its own profile, download folder and servers. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
  world: async ({}, use) => {
    const world = createWorld();
    await use(world);
    await world.end();
  },
}).concurrent;
