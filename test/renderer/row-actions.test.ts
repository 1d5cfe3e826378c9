import { expect, test } from 'vitest';
import { actionsFor } from '../../renderer/actions/row-actions.ts';
import { sampleDownload } from './sample-download.ts';

test.each([
  [{ status: 'queued' }, 'Pause, Cancel'],
  [{ status: 'active', resumable: true }, 'Pause, Cancel?'],
  [{ status: 'active', resumable: false }, 'Pause?, Cancel?'],
  [{ status: 'waiting', resumable: true, received: 1 }, 'Pause, Cancel?'],
  [{ status: 'paused', received: 1 }, 'Resume, Cancel?'],
  [{ status: 'failed', received: 1 }, 'Retry, Cancel?, Remove?'],
  [{ status: 'failed' }, 'Retry, Cancel, Remove'],
  [{ status: 'cancelled' }, 'Retry, Remove'],
  [{ status: 'completed', received: 1 }, 'Open, Show in folder, Remove'],
])('%o offers %s, where ? asks first', (fields, expected) => {
  const download = sampleDownload('a', fields);
  const offered = actionsFor(download.status).map(({ label, question }) => label + (question?.(download) ? '?' : ''));
  expect(offered.join(', ')).toBe(expected);
});
