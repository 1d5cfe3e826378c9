import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MiB } from '../../common/limits.ts';
import { hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { freePort } from '../support/programs/daemon.ts';
import { makeKey, SSH_USER, startSshd } from '../support/programs/sshd.ts';
import { Rig } from '../support/rig.ts';
import { command, expect, test } from './app.ts';
import { button, rowNamed, rowsWith } from './window.ts';

const rig = new Rig();
test.afterAll(() => rig.close());

test('an unknown host key is shown for consent, which API clients cannot borrow', async ({ launch, folders }) => {
  const sshd = await startSshd(rig);
  const content = seededContent(8 * MiB);
  const names = ['survey.tar', 'notes.tar'];
  for (const name of names) writeFileSync(join(sshd.root, name), content.read());
  sshd.authorize(makeKey(join(sshd.sshFolder, 'id_ed25519')));
  writeFileSync(sshd.knownHosts, '# no line break');
  const fingerprint = execFileSync('ssh-keygen', ['-lf', '-'], { input: sshd.hostKeys.ed25519 })
    .toString()
    .split(' ')[1];

  const { page } = await launch([], sshd.env);
  const { ids } = await command(page, 'add', { links: names.map((name) => sshd.url(name, SSH_USER)) });
  await expect(rowsWith(page, 'failed')).toHaveCount(2);
  const site = `sftp://127.0.0.1:${sshd.port}`;
  await expect(command(page, 'trustHostKey', { site, fingerprint: 'SHA256:other' })).rejects.toThrow('No download');

  await command(page, 'updateSettings', { apiEnabled: true, apiPort: await freePort() });
  await expect.poll(async () => (await command(page, 'apiStatus', {})).state).toBe('on');
  const api = (await command(page, 'apiStatus', {})) as { url: string; token: string };
  const relinked = await fetch(new URL(`/api/v1/downloads/${ids[0]}`, api.url), {
    method: 'PATCH',
    headers: { authorization: `Bearer ${api.token}`, 'content-type': 'application/json' },
    body: JSON.stringify({ url: sshd.url('private.txt', SSH_USER) }),
  });
  expect(relinked.status).toBe(403);

  await button(rowNamed(page, 'survey.tar'), 'Check key…').click();
  await expect(page.getByRole('dialog')).toContainText(fingerprint);
  expect(sshd.logins()).toEqual([]);
  await button(page, 'Trust and continue').click();
  await expect(rowsWith(page, 'completed')).toHaveCount(2);
  for (const name of names) expect(await hashOfFile(join(folders.downloads, name))).toBe(hashOf(content));
  expect(readFileSync(sshd.knownHosts, 'utf8')).toBe(`# no line break\n${sshd.name} ${sshd.hostKeys.ed25519}\n`);
});
