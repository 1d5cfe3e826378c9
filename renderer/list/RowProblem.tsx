import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { SignInButton } from '../accounts/SignInButton.tsx';
import { ExtractionNote } from '../extract/ExtractionNote.tsx';
import { HostKeyButton, useUnknownHostKey } from '../host-key/HostKeyButton.tsx';
import { duration, t, translate } from '../language/t.ts';
import { LoginButton } from '../logins/LoginButton.tsx';
import { ChooseButton } from '../picker/ChooseButton.tsx';
import { OFFER_TEXTS } from '../picker/offer-actions.ts';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { SaveVideoButton } from '../video/VideoButtons.tsx';
import { isRecording } from '../video/video-text.ts';
import { Cell } from './Cell.tsx';
import { OpenPageButton } from './OpenPageButton.tsx';

export function RowProblem({ download }: { download: DownloadView }): ReactNode {
  const { id, name, problem, group } = download;
  const hostKey = useUnknownHostKey(problem);
  if (download.extraction) return <ExtractionNote download={download} />;
  if (download.offer) {
    return (
      <Cell className="row-problem row-note">
        <p>{OFFER_TEXTS[download.offer]}</p>
        <ChooseButton download={download} tabIndex={-1} />
      </Cell>
    );
  }
  if (!problem) {
    return (
      isRecording(download) && (
        <Cell className="row-problem row-note">
          <p>{t`Live stream, ${duration(download.video?.progress?.seconds ?? 0)} recorded.`}</p>
          <SaveVideoButton download={download} tabIndex={-1} />
        </Cell>
      )
    );
  }
  return (
    <Cell className="row-problem">
      <p className="prose">
        {hostKey ? t`This server is new. Check its key before Sluice logs in.` : plainText(translate(problem))}
      </p>
      <OpenPageButton download={download} />
      {problem.code === 'link-expired' && !group && (
        <Button tabIndex={-1} onClick={() => openDialog({ kind: 'replace-link', id, name })}>
          {t`Replace link`}
        </Button>
      )}
      <SaveVideoButton download={download} tabIndex={-1} />
      <LoginButton downloadId={id} problem={problem} tabIndex={-1} />
      <SignInButton problem={problem} tabIndex={-1} />
      {hostKey && <HostKeyButton hostKey={hostKey} />}
    </Cell>
  );
}
