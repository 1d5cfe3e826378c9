// The same flows against servers that others wrote from Google's documents.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { startServer as startDriveMock } from 'google-drive-mock';
import { OAuth2Server } from 'oauth2-mock-server';
import { expect } from 'vitest';
import { folderLink } from '../support/google/stand-in.ts';
import { assertExit } from '../support/outcomes.ts';
import { test } from '../support/rig-test.ts';
import { logIn, treeOf } from './google-rig.ts';

test('sign-in works with oauth2-mock-server, and listing and downloading with google-drive-mock', async ({ rig }) => {
  const oauth = new OAuth2Server(undefined, undefined, { endpoints: { authorize: '/o/oauth2/v2/auth' } });
  await oauth.issuer.keys.generate('RS256');
  // The Drive mock knows only this token.
  oauth.service.on('beforeResponse', ({ body }) =>
    Object.assign(body, { access_token: 'valid-token', scope: 'https://www.googleapis.com/auth/drive.readonly' }),
  );
  const drive = startDriveMock(0, '127.0.0.1');
  await once(drive, 'listening');
  const front = createServer((request, response) =>
    request.url.includes('/drive/v3/')
      ? drive.emit('request', request, response)
      : oauth.service.requestHandler(request, response),
  );
  await once(front.listen(0, '127.0.0.1'), 'listening');
  for (const server of [front, drive]) rig.defer(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${front.address().port}`;
  oauth.issuer.url = origin;

  const create = async (metadata) => {
    const headers = { authorization: 'Bearer valid-token', 'content-type': 'application/json' };
    return (
      await (
        await fetch(`${origin}/drive/v3/files`, { method: 'POST', headers, body: JSON.stringify(metadata) })
      ).json()
    ).id;
  };
  const mimeType = 'application/vnd.google-apps.folder';
  const top = await create({ name: 'Top', mimeType });
  const sub = await create({ name: 'Sub', mimeType, parents: [top] });
  await create({ name: 'a.txt', mimeType: 'text/plain', parents: [top], content: 'first' });
  await create({ name: 'b.txt', mimeType: 'text/plain', parents: [sub], content: 'second' });

  const env = { SLUICE_GOOGLE_ORIGIN: origin, GOOGLE_CLIENT_ID: 'id', GOOGLE_CLIENT_SECRET: 'secret' };
  assertExit(await logIn(rig, env), 0);
  assertExit(await rig.get([folderLink(top)], { env }), 0);
  expect(treeOf(rig.path('Top'))).toEqual({ 'a.txt': 'first', 'Sub/b.txt': 'second' });
  assertExit(await rig.sluice(['logout', 'google'], { env }).done, 0);
});
