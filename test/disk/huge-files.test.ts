import { statSync, truncateSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { expect } from 'vitest';
import { GiB, MiB } from '../../common/limits.ts';
import { readSidecar, writeSidecar } from '../../main/engine/disk/sidecar.ts';
import { type Content, seededContent } from '../support/content.ts';
import { assertExit, eventsOf } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import type { Rig } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { PACED } from '../support/samples.ts';

const TAIL_START = 4 * GiB - MiB;
const TAIL = seededContent(8 * MiB);

/** Zeros and then TAIL, so that a hole in the part file can stand for all that comes before the 4 GiB mark. */
const HUGE: Content = {
  size: TAIL_START + TAIL.size,
  version: 'huge',
  read(start = 0, end = HUGE.size) {
    const zeros = Buffer.alloc(Math.max(0, Math.min(end, TAIL_START) - start));
    return Buffer.concat([zeros, TAIL.read(Math.max(0, start - TAIL_START), Math.max(0, end - TAIL_START))]);
  },
};

async function skipAhead(rig: Rig): Promise<void> {
  const path = rig.path('file.bin.part.sluice');
  const { sidecar } = await readSidecar(path);
  if (!sidecar) throw new Error('The paused download left no sidecar');
  truncateSync(rig.path('file.bin.part'), TAIL_START);
  await writeSidecar(path, { ...sidecar, ranges: [[0, TAIL_START]] });
}

test('a download resumes, splits and completes across the 4 GiB mark', async ({ rig }) => {
  const server = await rig.serve(serveFile(HUGE, PACED));
  await rig.leaveUnfinished(server);
  await skipAhead(rig);
  const result = await rig.get([server.url()]);
  assertExit(result, 0);
  expect(eventsOf(result, 'completed')).toMatchObject([{ size: HUGE.size }]);
  expect(statSync(rig.path()).size).toBe(HUGE.size);
  expect(server.requests.some(({ offset = 0 }) => offset > 4 * GiB)).toBe(true);

  const file = await open(rig.path());
  rig.defer(() => file.close());
  // An offset that wrapped at 32 bits would land in the head.
  for (const start of [0, TAIL_START]) {
    const { buffer } = await file.read(Buffer.alloc(TAIL.size), 0, TAIL.size, start);
    expect(buffer.equals(HUGE.read(start, start + TAIL.size))).toBe(true);
  }
});
