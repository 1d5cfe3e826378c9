import { PackageOpen, PackageX } from 'lucide-react';
import { archivePart, isUnderWay, replacingFolder } from '../../common/archives.ts';
import type { Status } from '../../common/downloads.ts';
import type { RowAction } from '../actions/row-actions.ts';
import { t } from '../language/t.ts';

const forFinishedFiles = { isForFiles: true, applies: (status: Status) => status === 'completed' };

export const EXTRACT_ACTIONS = {
  extract: {
    ...forFinishedFiles,
    label: t`Extract`,
    icon: PackageOpen,
    command: 'extract',
    suits: (download) =>
      archivePart(download.name) !== undefined && !isUnderWay(download.extraction) && !replacingFolder(download),
    async send(client, downloads) {
      // A set is extracted once, however many of its parts are selected.
      const sets = new Map(downloads.map(({ id, dir, name }) => [`${dir}/${archivePart(name)?.set}`, id]));
      for (const id of sets.values()) await client.run('extract', { id });
    },
  },
  cancel: {
    ...forFinishedFiles,
    label: t`Stop extracting`,
    icon: PackageX,
    command: 'cancelExtraction',
    suits: ({ extraction }) => isUnderWay(extraction),
    send: (client, downloads) => Promise.all(downloads.map(({ id }) => client.run('cancelExtraction', { id }))),
  },
} satisfies Record<string, RowAction>;
