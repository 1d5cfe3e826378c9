import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';

const LABEL = t`Open the page`;

/** The way back to where a failed download's link came from. Clicking the download there continues it. */
export function OpenPageButton({ download: { id, status, pageUrl } }: { download: DownloadView }): ReactNode {
  const client = useClient();
  if (!pageUrl || status !== 'failed') return null;
  const shared = { tabIndex: -1, title: t`Download it again on ${new URL(pageUrl).host}.` };
  return client.has('openPage') ? (
    <Button {...shared} onClick={() => client.run('openPage', { id })}>
      {LABEL}
    </Button>
  ) : (
    <a {...shared} className="button" data-variant="plain" href={pageUrl} target="_blank" rel="noreferrer">
      <span className="button-label">{LABEL}</span>
    </a>
  );
}
