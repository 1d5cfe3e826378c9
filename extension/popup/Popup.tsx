import { Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { msg } from '../../common/message.ts';
import { WEB_PAGES } from '../browser.ts';
import { ask } from '../page-commands.ts';
import { changeOptions, readOptions } from '../stored-options.ts';
import { text } from '../text.ts';
import { Button, ErrorText, IconButton, Switch } from '../ui/controls.tsx';
import { useAttempt, useConnection, useStored } from '../ui/hooks.ts';
import { Downloads } from './Downloads.tsx';
import { MediaList } from './MediaList.tsx';
import { Notes } from './Notes.tsx';

const SITES = { origins: WEB_PAGES };
const readAccess = (): Promise<boolean> => chrome.permissions.contains(SITES);

export function Popup({ tab }: { tab: chrome.tabs.Tab | undefined }): ReactNode {
  const options = useStored(readOptions);
  const hasAccess = useStored(readAccess);
  const connection = useConnection();
  const [problem, attempt] = useAttempt();
  return (
    <div className="popup">
      <header className="line">
        <img src="icons/48.png" width={24} height={24} alt="" />
        <h1 className="grow">Sluice</h1>
        <Button label={msg`Open Sluice`} variant="quiet" onClick={() => attempt(() => ask('openSluice', null))} />
        <IconButton label={msg`Options`} icon={Settings} onClick={() => chrome.runtime.openOptionsPage()} />
      </header>
      <main>
        <ErrorText problem={problem} />
        {hasAccess === false && (
          <section className="line">
            <p className="grow">{text(msg`Without access to sites, downloads stay with the browser.`)}</p>
            <Button label={msg`Give access`} onClick={() => chrome.permissions.request(SITES).then(() => close())} />
          </section>
        )}
        {tab?.id !== undefined && <MediaList tabId={tab.id} title={tab.title ?? ''} />}
        <Downloads connection={connection} />
        <Notes />
      </main>
      <footer className="line">
        <label className="grow" htmlFor="is-on">
          {text(msg`Send downloads to Sluice`)}
        </label>
        {options && (
          <Switch id="is-on" isOn={options.isOn} onChange={(isOn) => attempt(() => changeOptions({ isOn }))} />
        )}
      </footer>
    </div>
  );
}
