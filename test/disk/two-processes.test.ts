import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { assertFailed, assertSaved, eventsOf, problemOf } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

/** The owner is still running, and may be in the middle of replacing its sidecar. */
const besideOwner = (rig) => ({ files: () => rig.files().filter((name) => name !== 'file.bin.part.sluice~') });

test('a second process is refused a part file in use, and gets it when the first is killed', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  const first = await rig.startSlowly(server);
  // Stopped, the first cannot finish early, and must still count as the owner.
  first.child.kill('SIGSTOP');
  assertFailed(besideOwner(rig), await rig.get([server.url()], { home: undefined }), 'in-use');
  await first.stop('SIGKILL');
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a part file is in use by whatever path it is reached, and its owner is not disturbed', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  const first = await rig.startSlowly(server);
  first.child.kill('SIGSTOP');
  const alias = join(rig.root, 'alias');
  symlinkSync(rig.dir, alias);
  assertFailed(besideOwner(rig), await rig.sluice(['get', '--json', '--dir', alias, server.url()]).done, 'in-use');
  first.child.kill('SIGCONT');
  await assertSaved(rig, await first.done, FILE);
});

test('processes that start together on different files of one name never mix them', async ({ rig }) => {
  const files = [1, 2, 3].map((seed) => seededContent(FILE.size, seed));
  const servers = await Promise.all(files.map((file) => rig.serve(serveFile(file, PACED))));
  const results = await Promise.all(servers.map((server) => rig.get([server.url()])));
  expect(results.map(({ code }) => code)).toContain(0);
  for (const [index, result] of results.entries()) {
    const path = eventsOf(result, 'completed')[0]?.path;
    if (path) expect(await hashOfFile(path)).toBe(hashOf(files[index]));
    else expect(problemOf(result)?.code).toBe('in-use');
  }
});
