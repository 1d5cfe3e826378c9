import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startVsftpd } from '../support/programs/vsftpd.ts';
import { Rig } from '../support/rig.ts';
import { drop, expect, rowNamed, test } from './window.ts';

test('takes dropped FTP links to a file and a folder, and shows no password', async ({ page, folders }) => {
  const rig = new Rig();
  try {
    const site = await startVsftpd(rig, { needsLogin: true });
    await mkdir(join(site.root, 'album'));
    const names = ['notes.txt', 'album/one.txt'];
    for (const name of names) await writeFile(join(site.root, name), name);

    await drop(page, { 'text/plain': `${site.url('notes.txt')}\n${site.url('album/')}` });

    for (const name of ['notes.txt', 'album'])
      await expect(rowNamed(page, name)).toHaveAttribute('data-status', 'completed');
    for (const name of names) expect(await readFile(join(folders.downloads, name), 'utf8')).toBe(name);
    expect(await page.content()).not.toContain('s3cret');
  } finally {
    await rig.close();
  }
});
