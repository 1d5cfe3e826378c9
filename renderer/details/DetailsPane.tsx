import { PanelRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { duration, formatSpeed, t, translate } from '../language/t.ts';
import { folderText, sizeText, statusText } from '../list/row-text.ts';
import { setDetailsOpen, useSelection } from '../state/selection-store.ts';
import { useService } from '../state/service-store.ts';
import { IconButton } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { Checksums } from './Checksums.tsx';
import { DetailsActions } from './DetailsActions.tsx';
import { EventLog } from './EventLog.tsx';
import { Facts } from './Facts.tsx';
import { Limits } from './Limits.tsx';
import { RangeMap } from './RangeMap.tsx';
import { SpeedGraph } from './SpeedGraph.tsx';
import { useDetails } from './use-details.ts';
import './details.css';

function paceText({ status, speed, secondsLeft }: DownloadView): string {
  if (status !== 'active') return '';
  if (secondsLeft === null) return formatSpeed(speed);
  return [formatSpeed(speed), t`${duration(secondsLeft)} left`].join(' · ');
}

function Details({ download }: { download: DownloadView }): ReactNode {
  const { id, name, status, problem, group } = download;
  const { details, failure, speeds, refresh } = useDetails(id, status);
  const isComplete = status === 'completed';
  return (
    <div className="details-body">
      <div className="details-summary">
        <h2 className="prose" title={plainText(name)}>
          <bdi>{plainText(name)}</bdi>
        </h2>
        <p className="figures">{[statusText(download), sizeText(download)].filter(Boolean).join(' · ')}</p>
        {group && <p className="figures">{folderText(group)}</p>}
        <p className="figures">{paceText(download)}</p>
        {problem && (
          <p className="details-problem prose" data-failed={status === 'failed'}>
            {plainText(translate(problem))}
          </p>
        )}
        {failure && <ErrorText text={failure} />}
        <DetailsActions download={download} />
      </div>
      {details && (
        <>
          {!isComplete && !group && !download.video && <RangeMap details={details} />}
          {(status === 'active' || speeds.some((speed) => speed > 0)) && <SpeedGraph speeds={speeds} />}
          <Facts details={details} />
          {!group && <Checksums details={details} refresh={refresh} />}
          {!isComplete && !group && <Limits details={details} refresh={refresh} />}
          <EventLog log={details.log} />
        </>
      )}
    </div>
  );
}

export function DetailsPane(): ReactNode {
  const isOpen = useSelection((selection) => selection.isDetailsOpen);
  const id = useSelection((selection) => selection.focusedId);
  const download = useService((state) => (isOpen && id ? state.rows.get(id) : undefined));
  if (!isOpen) return null;
  return (
    <aside className="details" aria-label={t`Details`}>
      <IconButton icon={X} label={t`Close details`} onClick={() => setDetailsOpen(false)} />
      {download ? (
        <Details key={download.id} download={download} />
      ) : (
        <Placeholder
          icon={PanelRight}
          title={t`Nothing selected`}
          text={t`Choose a download to see how it is going.`}
        />
      )}
    </aside>
  );
}
