import { plainText } from '../../common/format.ts';
import type { Client } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';

/** The given downloads, or all. */
export async function exportLinks(client: Client, ids?: string[]): Promise<void> {
  const saved = await client.run('saveLinks', ids ? { ids } : {});
  if (saved.ok && saved.data !== null) showToast({ tone: 'success', text: t`Saved to ${plainText(saved.data)}` });
}
