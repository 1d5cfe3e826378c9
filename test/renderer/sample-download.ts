import type { DownloadView } from '../../common/downloads.ts';

export const sampleDownload = (id: string, fields: Partial<DownloadView> = {}): DownloadView => ({
  id,
  url: `http://127.0.0.1/${id}`,
  name: id,
  dir: '/downloads',
  status: 'queued',
  size: null,
  received: 0,
  speed: 0,
  secondsLeft: null,
  connections: 0,
  resumable: null,
  problem: null,
  order: 0,
  addedAt: 0,
  finishedAt: null,
  ...fields,
});
