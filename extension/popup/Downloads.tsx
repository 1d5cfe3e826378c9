import { Pause, Play, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { canPause, type DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { byteSize, count, duration, type Message, msg } from '../../common/message.ts';
import { ask } from '../page-commands.ts';
import { text } from '../text.ts';
import { Button, ErrorText, IconButton } from '../ui/controls.tsx';
import { type Connection, useAttempt } from '../ui/hooks.ts';

function progressOf({ status, problem, received, size, speed, secondsLeft }: DownloadView): Message {
  if (status === 'queued') return msg`Queued`;
  if (status === 'finishing') return msg`Finishing`;
  if (status === 'waiting') return problem ?? msg`Waiting`;
  const done = byteSize(received);
  if (status === 'paused') return size === null ? msg`Paused at ${done}` : msg`Paused at ${done} of ${byteSize(size)}`;
  if (size === null || secondsLeft === null) return msg`${done} at ${byteSize(speed)}/s`;
  return msg`${done} of ${byteSize(size)} at ${byteSize(speed)}/s, ${duration(secondsLeft)} left`;
}

function Row({ download }: { download: DownloadView }): ReactNode {
  const { id, name, status, received, size } = download;
  const [problem, attempt] = useAttempt();
  // Cancelling deletes what has arrived, and its button is next to Pause.
  const [isConfirming, setIsConfirming] = useState(false);
  const control = (action: 'pause' | 'resume' | 'cancel') => () => attempt(() => ask('control', { action, id }));
  return (
    <li data-status={status}>
      <div className="line">
        <div className="grow">
          <p className="name truncate" title={plainText(name)}>
            {plainText(name)}
          </p>
          <p className="muted figures truncate">
            {text(isConfirming ? msg`Delete what has arrived?` : progressOf(download))}
          </p>
        </div>
        {isConfirming ? (
          <>
            <Button label={msg`Delete`} variant="danger" onClick={control('cancel')} />
            <Button label={msg`Keep`} autoFocus onClick={() => setIsConfirming(false)} />
          </>
        ) : (
          <div className="actions">
            {canPause(status) ? (
              <IconButton label={msg`Pause`} icon={Pause} onClick={control('pause')} />
            ) : (
              <IconButton label={msg`Resume`} icon={Play} onClick={control('resume')} />
            )}
            <IconButton
              label={msg`Cancel`}
              icon={X}
              onClick={received > 0 ? () => setIsConfirming(true) : control('cancel')}
            />
          </div>
        )}
      </div>
      <progress aria-label={plainText(name)} value={size ? received : 0} max={size || 1} />
      <ErrorText problem={problem} />
    </li>
  );
}

export function Downloads({ connection }: { connection: Connection | undefined }): ReactNode {
  if (connection?.state === 'unreachable') {
    return (
      <section>
        <p className="warning prose" role="status">
          {text(connection.problem)}
        </p>
      </section>
    );
  }
  if (!connection?.downloads.length) {
    const state =
      connection?.state === 'stopped' ? msg`Sluice will start with your next download.` : msg`Nothing is downloading.`;
    return (
      <section>
        <p className="empty">{text(connection ? state : msg`Looking for Sluice…`)}</p>
      </section>
    );
  }
  const more = connection.total - connection.downloads.length;
  return (
    <section id="downloads">
      <h2>{text(msg`Downloads`)}</h2>
      <ul>
        {connection.downloads.map((download) => (
          <Row key={download.id} download={download} />
        ))}
      </ul>
      {more > 0 && <p className="muted">{text(msg`Open Sluice to see ${count(more, 'other download')}.`)}</p>}
    </section>
  );
}
