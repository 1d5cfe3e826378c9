import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { type SectionProps, useSaveSettings } from '../settings/use-save-settings.ts';
import { SwitchField } from '../ui/Choice.tsx';

export function ExtractSettings({ settings }: SectionProps): ReactNode {
  const { set } = useSaveSettings();
  return (
    <>
      <SwitchField
        label={t`Extract archives`}
        hint={t`Each zip, 7z, RAR or tar goes into a new folder beside it.`}
        value={settings.extractArchives}
        onChange={(extractArchives) => set({ extractArchives })}
      />
      <SwitchField
        label={t`Delete archives after extracting`}
        hint={t`They do not go to the trash.`}
        value={settings.deleteArchives}
        onChange={(deleteArchives) => set({ deleteArchives })}
      />
      <hr />
    </>
  );
}
