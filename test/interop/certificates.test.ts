import { expect } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { assertFailed, assertSaved, problemOf } from '../support/outcomes.ts';
import { redirect, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';

test.for([
  { fault: 'from an unknown authority', options: {}, trusted: false, cause: /authorit|trust|issuer/i },
  { fault: 'that has expired', options: { days: -1 }, trusted: true, cause: /expired/i },
  { fault: 'for another name', options: { names: 'DNS:other.invalid' }, trusted: true, cause: /name|another|match/i },
])('a certificate $fault is refused with its cause', async ({ options, trusted, cause }, { rig }) => {
  const { key, cert, caFile } = makeCertificate(rig.root, options);
  const server = await rig.serve(serveFile(SMALL_FILE), { tls: { key, cert } });
  const result = await rig.get([server.url(), ...(trusted ? ['--ca', caFile] : [])]);
  assertFailed(rig, result, 'certificate');
  expect(problemOf(result)?.message).toMatch(cause);
  expect(server.requests).toEqual([]);
});

test('secrets do not follow a redirect from HTTPS to HTTP', async ({ rig }) => {
  const { key, cert, caFile } = makeCertificate(rig.root);
  const plain = await rig.serve(serveFile(SMALL_FILE));
  const secure = await rig.serve(() => redirect(plain.url()), {
    tls: { key, cert },
  });
  const args = [secure.url().replace('//', '//ann:hush@'), '--ca', caFile, '--header', 'X-Token: hush'];
  await assertSaved(rig, await rig.get(args), SMALL_FILE);
  expect(JSON.stringify(plain.requests)).not.toMatch(/hush|authorization/);
});
