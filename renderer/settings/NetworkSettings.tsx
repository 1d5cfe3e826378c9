import { type ReactNode, useState } from 'react';
import type { Settings } from '../../common/settings.ts';
import { t, tAs } from '../language/t.ts';
import { BrowseButton } from '../ui/BrowseButton.tsx';
import { SegmentsField } from '../ui/Choice.tsx';
import { CommitField } from '../ui/CommitField.tsx';
import { isDesktop } from '../ui/platform.ts';
import { type SectionProps, useSaveSettings } from './use-save-settings.ts';

type Mode = Settings['proxyMode'];

const MODES: Record<Mode, { label: string; hint: string }> = {
  system: { label: t`System`, hint: t`Uses this computer's proxy settings.` },
  none: { label: tAs('proxy')`None`, hint: t`Connects directly.` },
  manual: { label: tAs('proxy')`Manual`, hint: t`Uses the address below.` },
};

export function NetworkSettings({ settings }: SectionProps): ReactNode {
  const { set, commit } = useSaveSettings();
  // Manual mode takes effect only once it has an address.
  const [awaitingAddress, setAwaitingAddress] = useState(false);
  const mode = awaitingAddress ? 'manual' : settings.proxyMode;

  function choose(proxyMode: Mode): void {
    const incomplete = proxyMode === 'manual' && settings.proxyUrl === '';
    setAwaitingAddress(incomplete);
    if (!incomplete) set({ proxyMode });
  }

  return (
    <>
      <SegmentsField label={t`Proxy`} hint={MODES[mode].hint} options={MODES} value={mode} onChange={choose} />
      {mode === 'manual' && (
        <CommitField
          label={t`Proxy address`}
          hint={t`HTTP, HTTPS or SOCKS. A saved password shows as ***.`}
          value={settings.proxyUrl}
          commit={(proxyUrl) => commit({ proxyUrl, proxyMode: proxyUrl ? 'manual' : 'system' })}
          input={{ placeholder: 'http://user:password@host:8080' }}
        />
      )}
      {isDesktop && <hr />}
      {isDesktop && (
        <CommitField
          label={t`Extra certificate authorities`}
          hint={t`A PEM file to trust besides the built-in authorities.`}
          value={settings.extraCaFile}
          commit={(extraCaFile) => commit({ extraCaFile })}
          input={{ placeholder: t`None` }}
          after={(choose) => <BrowseButton certificate onChoose={choose} />}
        />
      )}
    </>
  );
}
