import { ArrowDownToLine } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { DriveItem } from '../../common/accounts.ts';
import { plainText } from '../../common/format.ts';
import { useAccounts } from '../accounts/accounts-store.ts';
import { useClient } from '../bridge/client.ts';
import { count, t, tAs } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { DriveBrowser } from './DriveBrowser.tsx';
import { Loading } from './DriveListing.tsx';
import { SignedOut } from './SignedOut.tsx';
import './drive.css';

export function DriveDialog(): ReactNode {
  const client = useClient();
  const { view, failure } = useAccounts();
  const [chosenId, setChosenId] = useState<string>();
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const [isAdding, setAdding] = useState(false);
  const accounts = view?.accounts ?? [];
  const account = accounts.find(({ id }) => id === chosenId) ?? accounts[0];

  function tick(items: DriveItem[], isTicked: boolean): void {
    const links = new Set(ticked);
    for (const { link } of items) links[isTicked ? 'add' : 'delete'](link);
    setTicked(links);
  }
  async function download(): Promise<void> {
    setAdding(true);
    const added = await client.run('add', { links: [...ticked] });
    setAdding(false);
    if (!added.ok) return;
    closeDialog();
    showToast({ tone: 'success', text: t`Added ${count(ticked.size, 'download')}.` });
  }
  function content(): ReactNode {
    if (!view) return failure ? <ErrorText text={failure} /> : <Loading />;
    if (!account || account.needsSignIn) return <SignedOut hasClient={view.googleClient !== null} ended={account} />;
    return <DriveBrowser key={account.id} account={account.id} ticked={ticked} tick={tick} />;
  }

  return (
    <Modal
      title="Google Drive"
      description={account ? t`Tick files and folders to download.` : t`Search your Drive, and download whole folders.`}
      onClose={closeDialog}
      footer={
        account ? (
          <>
            <select
              className="input drive-account"
              aria-label={t`Account`}
              value={account.id}
              onChange={({ target }) => setChosenId(target.value)}
            >
              {accounts.map(({ id, name, email }) => (
                <option key={id} value={id}>
                  {plainText(email || name)}
                </option>
              ))}
            </select>
            {ticked.size > 0 && <Button onClick={() => setTicked(new Set())}>{t`Untick all`}</Button>}
            <Button
              variant="primary"
              icon={ArrowDownToLine}
              disabled={ticked.size === 0 || isAdding}
              onClick={download}
            >
              {ticked.size === 0 ? tAs('verb')`Download` : t`Download ${count(ticked.size, 'item')}`}
            </Button>
          </>
        ) : (
          <Button onClick={closeDialog}>{t`Not now`}</Button>
        )
      }
    >
      <div className="drive">{content()}</div>
    </Modal>
  );
}
