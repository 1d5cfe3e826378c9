import { Copy, Link2, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { type DownloadView, hasEnded } from '../../common/downloads.ts';
import { SignInButton } from '../accounts/SignInButton.tsx';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { LoginButton } from '../logins/LoginButton.tsx';
import { showToast } from '../messages/toast-store.ts';
import { ChooseButton } from '../picker/ChooseButton.tsx';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { isDesktop } from '../ui/platform.ts';
import { SaveVideoButton } from '../video/VideoButtons.tsx';

export function DetailsActions({ download }: { download: DownloadView }): ReactNode {
  const { id, name, status, problem, group } = download;
  const client = useClient();
  async function run(command: 'copyLinks' | 'downloadAgain', text: string): Promise<void> {
    if ((await client.run(command, { ids: [id] })).ok) showToast({ tone: 'success', text });
  }
  return (
    <div className="details-actions">
      <ChooseButton download={download} variant="primary" />
      <SaveVideoButton download={download} />
      <LoginButton downloadId={id} problem={problem} variant="primary" />
      <SignInButton problem={problem} variant="primary" />
      {isDesktop && (
        <Button icon={Copy} onClick={() => run('copyLinks', t`Link copied.`)}>
          {t`Copy link`}
        </Button>
      )}
      {status !== 'completed' && !group && (
        <Button
          icon={Link2}
          variant={problem?.code === 'link-expired' ? 'primary' : 'plain'}
          onClick={() => openDialog({ kind: 'replace-link', id, name })}
        >
          {t`Replace link…`}
        </Button>
      )}
      {hasEnded(status) && (
        <Button icon={RotateCw} onClick={() => run('downloadAgain', t`Added as a new download.`)}>
          {t`Download again`}
        </Button>
      )}
    </div>
  );
}
