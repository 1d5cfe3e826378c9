import { expect } from 'vitest';
import { contentOf, hashOf } from '../support/content.ts';
import { routes, serveFile } from '../support/reply.ts';
import { test } from './service-test.ts';

test('adding and verifying take the link of a checksum list', async ({ world }) => {
  const content = contentOf('A');
  const sums = contentOf(`${hashOf(content)}  a.iso\n`);
  const server = await world.serve(routes({ '/a.iso': serveFile(content), '/SUMS': serveFile(sums) }));
  const app = await world.start();
  const checksum = server.url('/SUMS');
  const links = [server.url('/a.iso'), server.url('/b.iso')];
  await expect(app.call('add', { links, checksum })).rejects.toThrow(/no entry for b\.iso/);
  expect(await app.rows()).toEqual([]);

  const id = await app.add(links[0], { checksum });
  await app.until(id, 'completed');
  expect((await app.call('details', { id })).checksum).toBe(`sha256:${hashOf(content)}`);
  expect(await app.call('verify', { id, checksum })).toMatchObject({
    expected: hashOf(content),
    actual: hashOf(content),
  });
});
