import type { ReactNode } from 'react';
import type { CommandInput } from '../../common/contract.ts';
import type { DownloadDetails } from '../../common/downloads.ts';
import type { Outcome } from '../../common/errors.ts';
import { MAX_CONNECTIONS } from '../../common/limits.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { useService } from '../state/service-store.ts';
import { CountField, SpeedLimitField } from '../ui/NumberFields.tsx';
import { Section } from './Section.tsx';

export function Limits({ details, refresh }: { details: DownloadDetails; refresh(): Promise<void> }): ReactNode {
  const client = useClient();
  const usualConnections = useService((state) => state.settings?.connections);

  async function update(change: Omit<CommandInput<'updateDownload'>, 'id'>): Promise<Outcome<unknown>> {
    const updated = await client.call('updateDownload', { id: details.download.id, ...change });
    await refresh();
    return updated;
  }

  return (
    <Section title={t`Limits for this download`}>
      <SpeedLimitField
        label={t`Top speed`}
        hint={t`In MiB/s.`}
        value={details.speedLimit}
        save={(speedLimit) => update({ speedLimit })}
      />
      <CountField
        label={t`Most connections`}
        hint={t`Empty follows the settings.`}
        value={details.connectionCeiling ?? 0}
        max={MAX_CONNECTIONS}
        fallback={usualConnections}
        save={(count) => update({ connections: count || null })}
      />
    </Section>
  );
}
