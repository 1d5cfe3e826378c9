import { Check, Download } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import { plainText } from '../../common/format.ts';
import { byteSize, duration, type Message, msg } from '../../common/message.ts';
import type { StreamChoices, VideoQuality } from '../../common/video.ts';
import { nameInLink } from '../browser.ts';
import { ask } from '../page-commands.ts';
import { type Media, recall } from '../session.ts';
import { text } from '../text.ts';
import { ErrorText, IconButton } from '../ui/controls.tsx';
import { useAttempt, useStored } from '../ui/hooks.ts';

/** A file has one quality, which its player knows. */
async function heightInPlayer(tabId: number, { frameId, url }: Media): Promise<number | undefined> {
  const [frame] = await chrome.scripting.executeScript({
    target: { tabId, frameIds: [frameId] },
    args: [url],
    func: (source) => [...document.querySelectorAll('video')].find((video) => video.currentSrc === source)?.videoHeight,
  });
  return frame?.result || undefined;
}

function summaryOf({ kind, size }: Media, choices: StreamChoices | undefined, height: number | undefined): Message {
  if (choices?.isLive) return msg`Live stream`;
  if (kind === 'hls' || kind === 'dash')
    return choices?.seconds ? msg`Stream, ${duration(choices.seconds)}` : msg`Stream`;
  if (kind === 'audio') return size ? msg`Audio, ${byteSize(size)}` : msg`Audio`;
  if (height) return size ? msg`Video, ${height}p, ${byteSize(size)}` : msg`Video, ${height}p`;
  return size ? msg`Video, ${byteSize(size)}` : msg`Video`;
}

function Row({ tabId, title, found }: { tabId: number; title: string; found: Media }): ReactNode {
  // Every read of the storage makes a new object, and Sluice is to be asked once.
  const [media] = useState(found);
  const [choices, setChoices] = useState<StreamChoices>();
  const [height, setHeight] = useState<number>();
  const [quality, setQuality] = useState<VideoQuality>();
  const [isAdded, setIsAdded] = useState(false);
  const [problem, attempt] = useAttempt();
  useEffect(() => {
    // Without these the row still works, and saves the best quality.
    if (media.kind === 'video') heightInPlayer(tabId, media).then(setHeight, () => {});
    else if (media.kind !== 'audio') ask('streamChoices', { tabId, media }).then(setChoices, () => {});
  }, [tabId, media]);

  const heights = choices?.qualities.flatMap((choice) => choice.height ?? []) ?? [];
  // Only a stream of its own lists qualities.
  if (media.isVariant && heights.length === 0) return null;

  function choose(value: string): void {
    setQuality(value === 'audio' ? value : Number(value));
    setIsAdded(false);
  }
  async function save(): Promise<void> {
    setIsAdded(true);
    await ask('saveMedia', { tabId, media, quality }).catch((error) => {
      setIsAdded(false);
      throw error;
    });
  }
  const name = plainText(title || nameInLink(media.url));
  return (
    <li>
      <div className="line">
        <div className="grow" title={plainText(nameInLink(media.url))}>
          <p className="name truncate">{name}</p>
          <p className="muted truncate">{text(summaryOf(media, choices, height))}</p>
        </div>
        {heights.length > 0 && (
          <select className="input" aria-label={text(msg`Quality`)} onChange={({ target }) => choose(target.value)}>
            {heights.map((each) => (
              <option key={each} value={each}>
                {text(msg`${each}p`)}
              </option>
            ))}
            <option value="audio">{text(msg`Audio only`)}</option>
          </select>
        )}
        {isAdded ? (
          <IconButton label={msg`Sent to Sluice`} icon={Check} disabled />
        ) : (
          <IconButton label={msg`Download`} icon={Download} data-variant="primary" onClick={() => attempt(save)} />
        )}
      </div>
      <ErrorText problem={problem} />
    </li>
  );
}

export function MediaList({ tabId, title }: { tabId: number; title: string }): ReactNode {
  const all = useStored(useCallback(() => recall(`media:${tabId}`), [tabId]));
  if (!all?.length) return null;
  return (
    <section id="media">
      <h2>{text(msg`On this page`)}</h2>
      <ul>
        {all.map((media) => (
          <Row key={media.url} tabId={tabId} title={title} found={media} />
        ))}
      </ul>
    </section>
  );
}
