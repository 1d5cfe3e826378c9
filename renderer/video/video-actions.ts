import { Clapperboard, Save, SlidersHorizontal, Square } from 'lucide-react';
import type { DownloadView } from '../../common/downloads.ts';
import type { RowAction } from '../actions/row-actions.ts';
import { formatDuration, t } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';
import { openDialog } from '../state/dialog-store.ts';
import { isRecording } from './video-text.ts';

const forOne = { isForOne: true, isForFiles: true, applies: () => true };

const missingSeconds = ({ problem }: DownloadView): number | undefined =>
  problem?.remedy?.action === 'save-with-gaps' ? problem.remedy.missingSeconds : undefined;

const isPage = ({ video, status, name, problem }: DownloadView): boolean =>
  !video && (problem?.code === 'web-page' || (status === 'completed' && /\.(x?html?|php|aspx?)$/i.test(name)));

export const VIDEO_ACTIONS = {
  stopRecording: {
    ...forOne,
    label: t`Stop and save`,
    icon: Square,
    command: 'stopRecording',
    suits: isRecording,
    send: (client, [{ id }]) => client.run('stopRecording', { id }),
  },
  saveWithGaps: {
    ...forOne,
    label: t`Save with the gap…`,
    icon: Save,
    command: 'changeVideo',
    suits: (download) => missingSeconds(download) !== undefined,
    question: ([download]) => ({
      title: t`Save an incomplete video?`,
      subject: download?.name,
      text: t`It will lack ${formatDuration((download && missingSeconds(download)) ?? 0)} that the server does not deliver.`,
      accept: t`Save with the gap`,
      decline: t`Not now`,
    }),
    send(client, [{ id, video: { progress, ...options } = {} }]) {
      return client.run('changeVideo', { id, video: { ...options, allowsGaps: true } });
    },
  },
  quality: {
    ...forOne,
    label: t`Quality and language…`,
    icon: SlidersHorizontal,
    command: 'videoChoices',
    suits: ({ video }) => video !== undefined,
    send: (_client, [download]) => openDialog({ kind: 'video', download }),
  },
  findVideo: {
    ...forOne,
    label: t`Download the page's video`,
    icon: Clapperboard,
    command: 'downloadAgain',
    suits: isPage,
    async send(client, [{ id }]) {
      const { ok } = await client.run('downloadAgain', { ids: [id], video: {} });
      if (ok) showToast({ tone: 'success', text: t`Added as a new download.` });
    },
  },
} satisfies Record<string, RowAction>;
