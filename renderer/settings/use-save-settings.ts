import type { Outcome } from '../../common/errors.ts';
import type { Settings } from '../../common/settings.ts';
import { useClient } from '../bridge/client.ts';
import { translate } from '../language/t.ts';

export interface SectionProps {
  settings: Settings;
}

interface SettingsSaver {
  /** For a control with no room for an error, which becomes a toast. */
  set(patch: Partial<Settings>): void;
  save(patch: Partial<Settings>): Promise<Outcome<Settings>>;
  /** Gives the reason for a refusal, else null. */
  commit(patch: Partial<Settings>): Promise<string | null>;
}

export function useSaveSettings(): SettingsSaver {
  const client = useClient();
  return {
    set: (patch) => void client.run('updateSettings', patch),
    save: (patch) => client.call('updateSettings', patch),
    async commit(patch) {
      const saved = await client.call('updateSettings', patch);
      return saved.ok ? null : translate(saved.error);
    },
  };
}
