import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { contentOf, hashOf } from '../support/content.ts';
import { assertResumed, assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import type { Rig } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

const PRELOAD = fileURLToPath(new URL('../support/file-system-faults.cjs', import.meta.url));

const getWithFault = (rig: Rig, fault: string, args: string[]) =>
  rig.get(args, {
    env: { FAULT: fault, FAULTY_ROOT: rig.dir },
    wrap: ([node, ...rest]) => [node, '--require', PRELOAD, ...rest],
  });

test.for(['EPERM', 'EBUSY', 'EACCES'])(
  'a download resumes and finishes through a passing %s',
  async (code, { rig }) => {
    const server = await rig.serve(serveFile(FILE, PACED));
    await rig.leaveUnfinished(server);
    const result = await getWithFault(rig, code, [server.url()]);
    await assertSaved(rig, result, FILE);
    assertResumed(server, FILE);
    for (const call of ['open', 'readFile', 'rename', 'rm']) expect(result.stderr).toContain(`injected ${call} `);
  },
);

test('a new file is decoded and checked while a virus scanner holds each file', async ({ rig }) => {
  const packed = contentOf(gzipSync(SMALL_FILE.read()));
  const server = await rig.serve(serveFile(packed, { headers: { 'content-encoding': 'gzip' } }));
  const result = await getWithFault(rig, 'EPERM', [server.url(), '--checksum', `sha256:${hashOf(SMALL_FILE)}`]);
  await assertSaved(rig, result, SMALL_FILE);
  expect(result.stderr).toContain(`injected rename ${rig.path('file.bin.part.sluice~')}`);
  expect(result.stderr).toContain(`injected open ${rig.path('file.bin.part.decoded')}`);
});

test.for([
  ['drive-root', 'mkdir'],
  ['virtual-drive', 'realpath'],
])('a %s, where %s fails, can be the download folder', async ([fault, call], { rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const result = await getWithFault(rig, fault, [server.url()]);
  await assertSaved(rig, result, SMALL_FILE);
  expect(result.stderr).toContain(`injected ${call} `);
});
