import { CircleAlert, CircleCheck, CircleDashed, FolderOpen } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { BrowserFamily, BrowserStatus, CommandResult } from '../../common/contract.ts';
import type { Outcome } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { formatDate, rich, t, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import './browser-settings.css';

function BrowserRow({ name, connectedAt, failure }: BrowserStatus): ReactNode {
  const state = failure ? 'failed' : connectedAt ? 'connected' : 'found';
  const Icon = { failed: CircleAlert, connected: CircleCheck, found: CircleDashed }[state];

  const note = {
    failed: t`Sluice could not register with it. ${plainText(failure ?? '')}`,
    connected: connectedAt && t`Last connected ${formatDate(connectedAt)}`,
    found: t`The extension has not connected yet`,
  }[state];
  return (
    <li data-state={state}>
      <Icon size={16} aria-hidden />
      <bdi>{name}</bdi>
      <span>{note}</span>
    </li>
  );
}

function ExtensionFolder({ family, label, dir }: { family: BrowserFamily; label: string; dir: string }): ReactNode {
  const client = useClient();
  return (
    <div className="browser-folder">
      <input
        className="input"
        aria-label={label}
        readOnly
        dir="ltr"
        value={dir}
        onFocus={({ target }) => target.select()}
      />
      <Button icon={FolderOpen} onClick={() => client.run('showExtensionFolder', { family })}>
        {t`Show folder`}
      </Button>
    </div>
  );
}

export function BrowserSettings(): ReactNode {
  const client = useClient();
  const [status, setStatus] = useState<Outcome<CommandResult<'browserStatus'>>>();
  useEffect(() => {
    const refresh = (): void => void client.call('browserStatus', {}).then(setStatus);
    refresh();
    // The user installs the extension in another window, and comes back.
    window.addEventListener('focus', refresh);
    return () => window.removeEventListener('focus', refresh);
  }, [client]);

  if (!status) return null;
  if (!status.ok) return <ErrorText text={translate(status.error)} />;
  const { browsers, extensionDirs } = status.data;
  return (
    <>
      <section className="browser-section">
        <h3>{t`Browsers`}</h3>
        <p>{t`With Sluice’s extension, a download that you click in the browser comes here.`}</p>
        <ul className="browser-list" aria-label={t`Browsers`}>
          {browsers.map((browser) => (
            <BrowserRow key={browser.name} {...browser} />
          ))}
          {browsers.length === 0 && <li>{t`No browser was found on this computer.`}</li>}
        </ul>
      </section>
      <section className="browser-section">
        <h3>{t`Install the extension`}</h3>
        <p>{t`It is in no store yet, so the browser loads it from a folder.`}</p>
        <p>
          {rich`${<b>Chrome, Edge, Brave, Vivaldi:</b>} open ${<code>chrome://extensions</code>}, switch on Developer mode, press Load unpacked and choose this folder.`}
        </p>
        <ExtensionFolder family="chromium" label={t`Folder for Chromium browsers`} dir={extensionDirs.chromium} />
        <p>
          {rich`${<b>Firefox:</b>} open ${<code>about:debugging</code>}, choose This Firefox, press Load Temporary Add-on and choose manifest.json in this folder. Firefox forgets it on closing.`}
        </p>
        <ExtensionFolder family="firefox" label={t`Folder for Firefox`} dir={extensionDirs.firefox} />
      </section>
    </>
  );
}
