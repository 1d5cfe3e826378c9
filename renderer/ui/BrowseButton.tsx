import type { ReactNode } from 'react';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { Button } from './Button.tsx';

type BrowseButtonProps = { onChoose(path: string): void } & ({ startAt: string } | { certificate: true });

export function BrowseButton(props: BrowseButtonProps): ReactNode {
  const client = useClient();
  async function browse(): Promise<void> {
    const chosen = await ('startAt' in props
      ? client.run('chooseFolder', { startAt: props.startAt })
      : client.run('chooseCertificate', {}));
    if (chosen.ok && chosen.data) props.onChoose(chosen.data);
  }
  return (
    client.has('startAt' in props ? 'chooseFolder' : 'chooseCertificate') && (
      <Button onClick={browse}>{t`Browse…`}</Button>
    )
  );
}
