import type { ComponentProps, ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { perform } from '../actions/row-actions.ts';
import { useClient } from '../bridge/client.ts';
import { Button } from '../ui/Button.tsx';
import { OFFER_ACTIONS } from './offer-actions.ts';

export function ChooseButton({
  download: { id, offer },
  ...look
}: { download: DownloadView } & Pick<ComponentProps<typeof Button>, 'variant' | 'tabIndex'>): ReactNode {
  const client = useClient();
  if (!offer) return null;
  return (
    <Button {...look} aria-haspopup="dialog" onClick={() => perform(client, OFFER_ACTIONS.choose, [id])}>
      {OFFER_ACTIONS.choose.label}
    </Button>
  );
}
