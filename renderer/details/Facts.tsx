import type { ReactNode } from 'react';
import type { DownloadDetails, DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { optionsText } from '../video/video-text.ts';
import { Section } from './Section.tsx';

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function resumeText(resumable: boolean | null): string {
  if (resumable === null) return 'Not known until the server answers';
  return resumable ? 'Yes' : 'No, a pause starts it over';
}

function segmentsText({ status, video }: DownloadView): string[] {
  if (!video?.progress || status === 'completed') return [];
  const { segmentsDone, segments } = video.progress;
  return [[segmentsDone, segments].flatMap((count) => count?.toLocaleString('en-US') ?? []).join(' of ')];
}

export function Facts({ details: { download, mirrors } }: { details: DownloadDetails }): ReactNode {
  const facts = Object.entries({
    Link: [download.url],
    Mirrors: mirrors,
    Video: download.video ? [optionsText(download.video)] : [],
    Segments: segmentsText(download),
    Folder: [download.dir],
    Resumes: download.status === 'completed' || download.group ? [] : [resumeText(download.resumable)],
    Added: [DATE.format(download.addedAt)],
    Finished: download.status === 'completed' && download.finishedAt ? [DATE.format(download.finishedAt)] : [],
  }).filter(([, values]) => values.length > 0);
  return (
    <Section title="Source">
      <dl className="details-facts">
        {facts.map(([term, values]) => (
          <div key={term}>
            <dt>{term}</dt>
            {values.map(plainText).map((value, index) => (
              <dd key={index} className="prose" title={value}>
                {value}
              </dd>
            ))}
          </div>
        ))}
      </dl>
    </Section>
  );
}
