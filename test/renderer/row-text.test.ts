import { expect, test } from 'vitest';
import { fractionDone, splitName, statusText } from '../../renderer/list/row-text.ts';
import { sampleDownload } from './sample-download.ts';

test.each([
  ['holiday-part07.zip', 'holiday-', 'part07.zip'],
  ['linux-6.1.tar.gz', 'linux-6.', '1.tar.gz'],
  ['report (final).pdf', 'report (final).', 'pdf'],
  ['年度报告.pdf', '年度报告.', 'pdf'],
  ['تقرير سنوي.pdf', 'تقرير سنوي', '.pdf'],
  ['README', 'README', ''],
])('%s is shortened between %s and %s', (name, head, tail) => {
  expect(splitName(name)).toEqual({ head, tail });
});

test.each([
  ['active', {}, 'Downloading', 0.25],
  ['finishing', { joining: 0.5 }, 'Joining', 0.5],
  ['active', { isLive: true, segments: null }, 'Recording', null],
  ['paused', { isLive: true, segments: null }, 'Paused', null],
])('a video that is %s with %o reads %s', (status, fields, text, fraction) => {
  const progress = { isSizeEstimated: true, segmentsDone: 1, segments: 4, joining: null, isLive: false, ...fields };
  const download = sampleDownload('a', { status, size: 10, received: 9, video: { progress } });
  expect([statusText(download), fractionDone(download)]).toEqual([text, fraction]);
});

test.each([
  [4, 'Listing', null],
  [3, 'Downloading', 0.9],
])('a folder still being listed, with %i of 4 files done, reads %s', (completed, text, fraction) => {
  const group = { files: 4, completed, failed: 0, isListing: true };
  const download = sampleDownload('a', { status: 'active', size: 10, received: 9, group });
  expect([statusText(download), fractionDone(download)]).toEqual([text, fraction]);
});
