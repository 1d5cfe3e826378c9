import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { t } from '../../../common/language/translate.ts';
import { msg } from '../../../common/message.ts';
import { explainDiskError } from '../../files/disk-errors.ts';
import type { Service } from '../../service/service.ts';
import { OWNER_ONLY } from '../../storage/store-writer.ts';
import { chooseNewPath } from '../dialogs.ts';
import type { MainWindow } from '../main-window.ts';

/** Of all downloads when `ids` is left out. Gives the path, or null when the user cancels. */
export async function saveLinks(service: Service, window: MainWindow, ids?: string[]): Promise<string | null> {
  const { text } = await service.handlers.exportLinks({ ids });
  if (!text) throw new SluiceError('wrong-state', msg`There are no links to export.`);
  const path = await chooseNewPath(window, {
    title: t`Export links`,
    defaultPath: join(service.settings().downloadDir, 'sluice-links.txt'),
    filters: [{ name: t`List of links`, extensions: ['txt'] }],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (!path) return null;
  // A signed link is as good as a password.
  await writeFile(path, text, { mode: OWNER_ONLY }).catch((error: unknown) => {
    throw explainDiskError(error, dirname(path));
  });
  return path;
}
