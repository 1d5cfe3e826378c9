import { expect } from 'vitest';
import { test } from '../service/service-test.ts';

const U = 'http://127.0.0.1:9';

test('an exported queue imports again exactly, whole or entry by entry', async ({ world }) => {
  const links = [
    { url: `${U}/a,b;c.zip?d=(1).` },
    { url: `${U}/b`, mirrors: [`${U}/m1`, `${U}/m2?a=1,2`] },
    { url: `${U}/c[1-3]`, name: 'می\u200cخواهم, #1 = “two”.zip', checksum: `sha1:${'a'.repeat(40)}` },
    { url: `${U}/e[1-3]` },
    { url: `${U}/f.zip,g.zip` },
    { url: `${U}/d`, checksum: `md5:${'b'.repeat(32)}` },
  ];
  const app = await world.start();
  const { ids } = await app.call('add', { links, paused: true });
  const again = async (input) => app.call('readLinks', await app.call('exportLinks', input));
  expect(await again({})).toEqual({ links, unusable: [], duplicates: [0, 1, 2, 3, 4, 5] });
  for (const [index, id] of ids.entries()) expect((await again({ ids: [id] })).links).toEqual([links[index]]);
});
