import { type ReactNode, useCallback, useEffect } from 'react';
import { plainText } from '../../common/format.ts';
import { byteSize, msg } from '../../common/message.ts';
import { hostOf, nameInLink } from '../browser.ts';
import { ask } from '../page-commands.ts';
import { recall } from '../session.ts';
import { text } from '../text.ts';
import { Button } from '../ui/controls.tsx';
import { useStored } from '../ui/hooks.ts';

async function closeWindow(): Promise<void> {
  const tab = await chrome.tabs.getCurrent();
  if (tab?.id !== undefined) await chrome.tabs.remove(tab.id);
}

/** "Ask first". The browser keeps downloading meanwhile, so closing this window loses nothing. */
export function Question({ downloadId }: { downloadId: number }): ReactNode {
  const download = useStored(useCallback(async () => (await recall(`question:${downloadId}`)) ?? null, [downloadId]));
  useEffect(() => {
    if (download === null) void closeWindow();
  }, [download]);
  if (!download) return null;
  const { name, url, size } = download;
  const answer = (usesSluice: boolean) => () => ask('answer', { downloadId, usesSluice });
  return (
    <main className="question">
      <h1>{text(msg`Download this file with Sluice?`)}</h1>
      <div>
        <p className="name truncate">{plainText(name ?? nameInLink(url))}</p>
        <p className="muted truncate">
          {text(size ? msg`${byteSize(size)} from ${hostOf(url)}` : msg`From ${hostOf(url)}`)}
        </p>
      </div>
      <div className="line">
        <Button label={msg`Keep in the browser`} onClick={answer(false)} />
        <Button label={msg`Download with Sluice`} variant="primary" autoFocus onClick={answer(true)} />
      </div>
    </main>
  );
}
