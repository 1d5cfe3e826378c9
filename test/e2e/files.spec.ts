import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { contentOf, seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { command, expect } from './app.ts';
import { expectStatus, test } from './fixtures.ts';
import { chooseFromMenu, inMain, watchDesktop } from './main-probe.ts';

test('programs ask before opening, files go to the trash, and links leave', async ({ launch, file, folders }) => {
  test.skip(process.platform !== 'linux', 'It stands in for xdg-open and gio.');
  const [bin, trash, log] = ['bin', 'trash', 'opened'].map((name) => join(folders.root, name));
  await Promise.all([mkdir(bin), mkdir(trash)]);
  await writeFile(join(bin, 'xdg-open'), `#!/bin/sh\nbasename "$1" >> '${log}'\n`, { mode: 0o755 });
  await writeFile(join(bin, 'gio'), `#!/bin/sh\ncase "$2" in *stuck*) exit 1;; esac\nmv "$2" '${trash}'\n`, {
    mode: 0o755,
  });
  const opened = () => readFile(log, 'utf8').catch(() => '');

  file.server.respond = serveFile(seededContent(1000));
  const { electron, page } = await launch([], { PATH: `${bin}:${process.env.PATH}`, ELECTRON_TRASH: 'gio' });
  const desktop = await watchDesktop(electron);
  const names = ['setup.EXE', 'stuck.pdf', 'gone.zip'];
  const links = names.map((name) => file.server.url(`/${name}`));
  const { ids } = await command(page, 'add', { links });
  const [program, document] = ids;
  for (const name of names) await expectStatus(page, name, 'completed');

  await test.step('opening', async () => {
    await command(page, 'openFile', { id: program });
    await command(page, 'openFile', { id: document });
    await expect.poll(opened).toBe('stuck.pdf\n');
    expect(await desktop.questions()).toEqual(['Open setup.EXE?']);
    await desktop.answerWith({ button: 'Open anyway' });
    await command(page, 'openFile', { id: program });
    await expect.poll(opened).toBe('stuck.pdf\nsetup.EXE\n');
  });

  await test.step('copying and saving links, and choosing a certificate', async () => {
    await command(page, 'copyLinks', { ids });
    expect(await inMain(electron, ({ clipboard }) => clipboard.readText())).toBe(links.join('\n'));
    expect(await command(page, 'saveLinks', {})).toBeNull();
    expect(await command(page, 'chooseCertificate', {})).toBeNull();

    const path = join(folders.root, 'list.txt');
    await desktop.answerWith({ path });
    await chooseFromMenu(electron, 'Export Queue…');
    await expect.poll(() => readFile(path, 'utf8').catch(() => '')).toBe(`${links.join('\n')}\n`);
    expect(await command(page, 'chooseCertificate', {})).toBe(path);
  });

  await test.step('trashing', async () => {
    const paused = await command(page, 'add', { links: [file.server.url('/later.zip')], paused: true });
    await expect(command(page, 'trashFiles', { ids: [program, ...paused.ids] })).rejects.toThrow('has not finished');
    expect(existsSync(join(folders.downloads, 'setup.EXE'))).toBe(true);

    await rm(join(folders.downloads, 'gone.zip'));
    await expect(command(page, 'trashFiles', { ids })).rejects.toThrow('stuck.pdf could not be moved to the trash');
    const { downloads } = await command(page, 'snapshot', {});
    expect(downloads.map(({ name }) => name).sort()).toEqual(['later.zip', 'stuck.pdf']);
    expect([join(trash, 'setup.EXE'), join(folders.downloads, 'stuck.pdf')].map(existsSync)).toEqual([true, true]);
  });

  await test.step("trashing a deleted archive's entry leaves a later file of its name", async () => {
    file.server.respond = serveFile(contentOf(Buffer.from(zipSync({ 'a.txt': Buffer.from('a') }))));
    const { ids } = await command(page, 'add', {
      links: [file.server.url('/a.zip')],
      extract: { deletesArchive: true },
    });
    await expect
      .poll(async () => (await command(page, 'download', { id: ids[0] })).extraction?.status)
      .toBe('extracted');
    await writeFile(join(folders.downloads, 'a.zip'), 'another');
    await command(page, 'trashFiles', { ids });
    expect((await command(page, 'list', { search: '/a.zip' })).total).toBe(0);
    expect(await readFile(join(folders.downloads, 'a.zip'), 'utf8')).toBe('another');
  });
});
