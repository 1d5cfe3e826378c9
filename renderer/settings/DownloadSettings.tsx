import type { ReactNode } from 'react';
import { MAX_CONNECTIONS, MAX_PARALLEL } from '../../common/limits.ts';
import { BrowseButton } from '../ui/BrowseButton.tsx';
import { SwitchField } from '../ui/Choice.tsx';
import { CommitField } from '../ui/CommitField.tsx';
import { CountField } from '../ui/NumberFields.tsx';
import { type SectionProps, useSaveSettings } from './use-save-settings.ts';

export function DownloadSettings({ settings }: SectionProps): ReactNode {
  const { set, save, commit } = useSaveSettings();
  return (
    <>
      <CommitField
        label="Download folder"
        value={settings.downloadDir}
        commit={async (downloadDir) => (downloadDir ? commit({ downloadDir }) : 'Choose a folder.')}
        after={(choose) => <BrowseButton startAt={settings.downloadDir} onChoose={choose} />}
      />
      <SwitchField
        label="Subfolders by file type"
        hint="Such as Video, unless you choose a folder when adding."
        value={settings.sortByType}
        onChange={(sortByType) => set({ sortByType })}
      />
      <hr />
      <CountField
        label="Downloads at once"
        hint="Small files run many more at once, until you set a number here."
        value={settings.parallel}
        max={MAX_PARALLEL}
        save={(parallel) => save({ parallel })}
      />
      <CountField
        label="Connections per download"
        hint="The most that one file may use."
        value={settings.connections}
        max={MAX_CONNECTIONS}
        save={(connections) => save({ connections })}
      />
    </>
  );
}
