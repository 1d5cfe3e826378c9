// A process that downloads one link, and dies by SIGKILL just before its Nth step on the disk.
import promises from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import Conf from 'conf';
import { openService } from '../../main/service/open-service.ts';
import { storeWriter } from '../../main/storage/store-writer.ts';

const [profileDir, defaultDownloadDir, link, fatalStep] = process.argv.slice(2);
const service = await openService({ profileDir, defaultDownloadDir, writeStore: storeWriter(Conf, profileDir) });
await service.handlers.add({ links: [link] });

let steps = 0;
for (const name of ['open', 'link', 'unlink', 'rename', 'rm']) {
  const real = promises[name];
  promises[name] = (...args) => {
    if (++steps === Number(fatalStep)) process.kill(process.pid, 'SIGKILL');
    return real(...args);
  };
}
syncBuiltinESMExports();

service.subscribe(async ({ payload }) => {
  if (!payload.changed?.some(({ status }) => status === 'completed')) return;
  await service.close();
  process.exit(0);
});
