import { expect, test } from 'vitest';
import { ipcCommands, serviceCommands } from '../../common/contract.ts';
import { actionsFor } from '../../renderer/actions/row-actions.ts';
import { sampleDownload } from './sample-download.ts';

test.each([
  [{ status: 'queued' }, 'Pause, Cancel'],
  [{ status: 'active', resumable: true }, 'Pause, Cancel?'],
  [{ status: 'active', resumable: false }, 'Pause?, Cancel?'],
  [{ status: 'waiting', resumable: true, received: 1 }, 'Pause, Cancel?'],
  [{ status: 'paused', received: 1 }, 'Resume, Cancel?'],
  [{ status: 'failed', received: 1 }, 'Retry, Remove from list?'],
  [{ status: 'failed' }, 'Retry, Remove from list'],
  [{ status: 'cancelled' }, 'Retry, Remove from list'],
  [{ status: 'completed', received: 1 }, 'Open, Show in folder'],
])('%o offers %s, where ? asks first', (fields, expected) => {
  const download = sampleDownload('a', fields);
  const offered = actionsFor({ has: (name) => name in ipcCommands }, download.status).map(
    ({ label, question }) => label + (question?.([download]) ? '?' : ''),
  );
  expect(offered.join(', ')).toBe(expected);
});

test('without the desktop, a row offers nothing that needs it', () => {
  const offered = actionsFor({ has: (name) => name in serviceCommands }, 'completed');
  expect(offered.map(({ label }) => label)).toEqual(['Remove from list']);
});
