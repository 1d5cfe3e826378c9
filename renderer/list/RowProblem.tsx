import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { SignInButton } from '../accounts/SignInButton.tsx';
import { HostKeyButton, useUnknownHostKey } from '../host-key/HostKeyButton.tsx';
import { LoginButton } from '../logins/LoginButton.tsx';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Cell } from './Cell.tsx';

export function RowProblem({ download: { id, name, problem, group } }: { download: DownloadView }): ReactNode {
  const hostKey = useUnknownHostKey(problem);
  if (!problem) return null;
  return (
    <Cell className="row-problem">
      <p className="prose">
        {hostKey ? 'This server is new. Check its key before Sluice logs in.' : plainText(problem.message)}
      </p>
      {problem.code === 'link-expired' && !group && (
        <Button tabIndex={-1} onClick={() => openDialog({ kind: 'replace-link', id, name })}>
          Replace link
        </Button>
      )}
      <LoginButton downloadId={id} problem={problem} tabIndex={-1} />
      <SignInButton problem={problem} tabIndex={-1} />
      {hostKey && <HostKeyButton hostKey={hostKey} />}
    </Cell>
  );
}
