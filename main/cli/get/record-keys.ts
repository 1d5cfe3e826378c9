import type { DownloadRecord } from '../../queue/record.ts';

/**
 * With no profile to hold an ID, the same link and name find the same partial data in a later run.
 * Part files store this key, so the link stays in the form that `URL` gives it.
 */
export const keyOf = ({ url, chosenName = '' }: DownloadRecord): string =>
  `${new URL(url).href.split('#', 1)[0]} ${chosenName}`;

export const placeOf = (record: DownloadRecord): string => `${keyOf(record)} ${record.dir}`;
