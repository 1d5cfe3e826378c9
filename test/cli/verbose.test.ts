import { expect } from 'vitest';
import { cutsFirstReply, refusesAtFirst } from '../support/faults/connections.ts';
import { assertExit, assertSaved } from '../support/outcomes.ts';
import { redirect, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE } from '../support/samples.ts';

test('--verbose traces requests, retries and their causes, and no secret', async ({ rig }) => {
  const store = await rig.serve(refusesAtFirst(cutsFirstReply(serveFile(FILE)), [{ status: 503 }]));
  const front = await rig.serve(() => redirect(store.url('/hush-path/file.bin?signature=hush')));
  const link = front.url('/latest?token=hush').replace('//', '//user:hush@');
  const result = await rig.get([link, '--verbose', '--cookie', 'id=hush', '--connections', '1']);
  await assertSaved(rig, result, FILE);
  expect(result.stderr).toMatch(/GET \S+file\.bin\S* bytes=0- -> 503/);
  expect(result.stderr).toMatch(/busy.*The next try is in \d+ ms/);
  expect(result.stderr).toMatch(/connection at byte \d+ failed.*was cut\. \(network < E\w+\)/);
  expect(result.stderr).not.toContain('hush');
});

test('without it nothing is traced', async ({ rig }) => {
  const result = await rig.get([(await rig.serve(serveFile(FILE))).url()]);
  assertExit(result, 0);
  expect(result.stderr).toBe('');
});
