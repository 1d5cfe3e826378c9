import type { ReactNode } from 'react';
import { useClient } from '../bridge/client.ts';
import { Button } from './Button.tsx';

export function BrowseButton({ startAt, onChoose }: { startAt: string; onChoose(dir: string): void }): ReactNode {
  const client = useClient();
  async function browse(): Promise<void> {
    const chosen = await client.run('chooseFolder', { startAt });
    if (chosen.ok && chosen.data) onChoose(chosen.data);
  }
  return <Button onClick={browse}>Browse…</Button>;
}
