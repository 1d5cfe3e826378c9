import type { ReactNode } from 'react';
import { DEFAULT_PARALLEL, MAX_CONNECTIONS, MAX_PARALLEL } from '../../common/limits.ts';
import { t } from '../language/t.ts';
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
        label={t`Download folder`}
        value={settings.downloadDir}
        commit={async (downloadDir) => (downloadDir ? commit({ downloadDir }) : t`Choose a folder.`)}
        after={(choose) => <BrowseButton startAt={settings.downloadDir} onChoose={choose} />}
      />
      <SwitchField
        label={t`Subfolders by file type`}
        hint={t`Such as Video, unless you choose a folder when adding.`}
        value={settings.sortByType}
        onChange={(sortByType) => set({ sortByType })}
      />
      <hr />
      <CountField
        label={t`Downloads at once`}
        hint={t`Leave it empty for ${DEFAULT_PARALLEL}, and many more when files are small.`}
        value={settings.autoParallel ? 0 : settings.parallel}
        fallback={t`Automatic`}
        max={MAX_PARALLEL}
        save={(parallel) => save(parallel === 0 ? { autoParallel: true } : { parallel })}
      />
      <CountField
        label={t`Connections per download`}
        hint={t`The most that one file may use.`}
        value={settings.connections}
        max={MAX_CONNECTIONS}
        save={(connections) => save({ connections })}
      />
    </>
  );
}
