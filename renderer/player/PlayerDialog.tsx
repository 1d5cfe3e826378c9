import { type ReactNode, useEffect, useState } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { isolate, t } from '../language/t.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { isDesktop } from '../ui/platform.ts';
import { ArrivedBar } from './ArrivedBar.tsx';
import { Player } from './Player.tsx';
import './player.css';

/** The address is on the loopback of the computer that runs Sluice, and of no use on another. */
const isOnThisComputer = isDesktop || /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);

function orderText({ status, video, resumable, size }: DownloadView): string {
  if (status === 'completed') return t`The download has finished.`;
  if (status === 'paused') return t`The download is paused, so only what has arrived can be played.`;
  if (video || resumable === false || (resumable && size === null))
    return t`This download arrives in order, so you cannot skip ahead of it.`;
  return t`Skip to any place, and that part is downloaded first.`;
}

export function PlayerDialog({ id }: { id: string }): ReactNode {
  const client = useClient();
  const download = useService((state) => state.rows.get(id));
  const [address, setAddress] = useState<string>();
  const isGone = !download || download.status === 'cancelled';
  useEffect(() => {
    if (isGone) closeDialog();
  }, [isGone]);
  if (isGone) return null;

  async function showAddress(): Promise<void> {
    const outcome = await client.run('playAddress', { id });
    if (outcome.ok) setAddress(outcome.data.url);
  }

  return (
    <Modal
      title={isolate(plainText(download.name))}
      description={orderText(download)}
      onClose={closeDialog}
      footer={
        <>
          {isOnThisComputer && !address && <Button onClick={showAddress}>{t`Use another player…`}</Button>}
          {download.status === 'paused' && (
            <Button variant="primary" onClick={() => client.run('startNow', { ids: [id] })}>{t`Resume`}</Button>
          )}
        </>
      }
    >
      <Player download={download} isSilenced={address !== undefined} />
      <ArrivedBar download={download} />
      {address && (
        <Field
          label={t`Address for another player`}
          hint={t`Open it as a network stream in a player such as VLC or mpv. It works on this computer, for this file, until Sluice quits.`}
        >
          {(control) => (
            // biome-ignore lint/a11y/noAutofocus: It takes the place of the button that had the focus.
            <input {...control} readOnly autoFocus dir="ltr" value={address} onFocus={(e) => e.target.select()} />
          )}
        </Field>
      )}
    </Modal>
  );
}
