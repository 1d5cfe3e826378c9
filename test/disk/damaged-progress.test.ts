import { appendFileSync, existsSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { KiB } from '../../common/limits.ts';
import { assertNeverWrong, assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SAME_SIZE_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

const raiseNumbers = (text: string) => text.replace(/\b1(\d{6})\b/g, '3$1');

test.for<[string, (part: string, sidecar: string) => void]>([
  ['a deleted part file', (part) => rmSync(part)],
  ['an emptied part file', (part) => truncateSync(part, 0)],
  ['a truncated part file', (part) => truncateSync(part, 300 * KiB)],
  ['a part file that grew past the end', (part) => appendFileSync(part, SAME_SIZE_FILE.read())],
  ['an emptied sidecar', (_, sidecar) => truncateSync(sidecar, 0)],
  ['half a sidecar', (_, sidecar) => truncateSync(sidecar, statSync(sidecar).size >> 1)],
  ['a sidecar of the wrong shape', (_, sidecar) => writeFileSync(sidecar, 'null')],
  [
    'a sidecar with altered digits',
    (_, sidecar) => writeFileSync(sidecar, raiseNumbers(readFileSync(sidecar, 'utf8'))),
  ],
])('%s is noticed and the right file results', async ([, damage], { rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  damage(rig.path('file.bin.part'), rig.path('file.bin.part.sluice'));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test.for<[string, (part: string) => void]>([
  ['deleted', (part) => rmSync(part)],
  ['truncated', (part) => truncateSync(part, 0)],
])('a part file that is %s in mid-download never becomes a wrong file', async ([, damage], { rig }) => {
  const server = await rig.serve(serveFile(FILE));
  const run = await rig.startSlowly(server);
  await waitFor('a checkpoint', () => existsSync(rig.path('file.bin.part.sluice')));
  damage(rig.path('file.bin.part'));
  const result = await run.done;
  await assertNeverWrong(rig, result, FILE);
  if (result.code !== 0) await assertSaved(rig, await rig.get([server.url()]), FILE);
});
