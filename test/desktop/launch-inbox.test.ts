import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { postRequest, takeRequests } from '../../main/desktop/launch-inbox.ts';

test('gives each request once, and reports a damaged one without losing the rest', () => {
  const inbox = mkdtempSync(join(tmpdir(), 'sluice-inbox-'));
  onTestFinished(() => rmSync(inbox, { recursive: true }));
  writeFileSync(join(inbox, '0-1.json'), '{"links":');
  postRequest(inbox, { links: ['a.test/1'], dir: '/isos' });

  expect(takeRequests(inbox)).toEqual([
    { links: [], problem: 'unreadable' },
    { links: ['a.test/1'], dir: '/isos' },
  ]);
  expect(readdirSync(inbox)).toEqual([]);
});
