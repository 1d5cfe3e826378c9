import type { ReactNode } from 'react';
import type { DownloadDetails, DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { formatDate, formatNumber, t, tAs } from '../language/t.ts';
import { optionsText } from '../video/video-text.ts';
import { Section } from './Section.tsx';

function resumeText(resumable: boolean | null): string {
  if (resumable === null) return t`Not known until the server answers`;
  return resumable ? t`Yes` : t`No, a pause starts it over`;
}

function segmentsText({ status, video }: DownloadView): string[] {
  if (!video?.progress || status === 'completed') return [];
  const { segmentsDone, segments } = video.progress;
  return [
    segments === null ? formatNumber(segmentsDone) : t`${formatNumber(segmentsDone)} of ${formatNumber(segments)}`,
  ];
}

export function Facts({ details: { download, mirrors } }: { details: DownloadDetails }): ReactNode {
  const isComplete = download.status === 'completed';
  const facts: [term: string, values: string[]][] = [
    [tAs('noun')`Link`, [plainText(download.url)]],
    [t`Mirrors`, mirrors.map(plainText)],
    [t`Video`, download.video ? [optionsText(download.video)] : []],
    [t`Segments`, segmentsText(download)],
    [t`Folder`, [plainText(download.dir)]],
    [tAs('can be resumed')`Resumes`, isComplete || download.group ? [] : [resumeText(download.resumable)]],
    [tAs('date')`Added`, [formatDate(download.addedAt)]],
    [tAs('date')`Finished`, isComplete && download.finishedAt ? [formatDate(download.finishedAt)] : []],
  ];
  return (
    <Section title={t`Source`}>
      <dl className="details-facts">
        {facts
          .filter(([, values]) => values.length > 0)
          .map(([term, values]) => (
            <div key={term}>
              <dt>{term}</dt>
              {values.map((value, index) => (
                <dd key={index} className="prose" title={value}>
                  <bdi>{value}</bdi>
                </dd>
              ))}
            </div>
          ))}
      </dl>
    </Section>
  );
}
