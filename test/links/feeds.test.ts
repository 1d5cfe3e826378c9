import { expect, test } from 'vitest';
import { readList } from '../../main/links/read-links.ts';

const U = 'https://example.com';
const item = (title, url) =>
  `<item><title>${title}</title><itunes:title>Short</itunes:title><link>${U}/page</link>
  <description>Notes<br><![CDATA[<a href="${U}/sponsor">x</a>]]></description><itunes:image href="${U}/cover.jpg"/>
  <media:content url="${U}/low.mp3" type="audio/mpeg"/><enclosure url="${url}" length="1234"/></item>`;
const rss = (...items) => `<?xml version="1.0"?><rss><channel><link>${U}</link>${items.join('')}</channel></rss>`;

test('a podcast gives its episodes once, by title where the link has no name of its own', async () => {
  const own = item('One', `${U}/pilot.mp3?a=1&amp;b=2`);
  const { links, unusable, sizes } = await readList(rss(own, own, item('AC/DC &amp; us', `${U}/2/default.mp3`)));
  expect(links).toEqual([{ url: `${U}/pilot.mp3?a=1&b=2` }, { url: `${U}/2/default.mp3`, name: 'AC_DC & us.mp3' }]);
  expect(unusable).toEqual([]);
  expect(sizes.get(links[1].url)).toBe(1234);
});

test('relative enclosures need a base', async () => {
  const atom = `<feed><entry xml:base="files/"><link href="page"/><link rel="enclosure" href="a.ogg"/></entry></feed>`;
  expect((await readList(atom, `${U}/show/feed`)).links).toEqual([{ url: `${U}/show/files/a.ogg` }]);
  expect(await readList(atom)).toMatchObject({ links: [], lost: 1 });
});

test('a feed that is cut short or has no files is refused', async () => {
  await expect(readList(rss(item('One', `${U}/a.mp3`)).slice(0, -20))).rejects.toThrow(/RSS or Atom file is cut short/);
  await expect(readList(rss(`<item><link>${U}/post</link></item>`))).rejects.toThrow('has no files');
});

test('declared entities are not expanded', async () => {
  const feed = rss(item('&a;', `${U}/1.mp3`)).replace('<rss>', '<!DOCTYPE rss [<!ENTITY a "expanded">]><rss>');
  expect((await readList(feed)).links).toEqual([{ url: `${U}/1.mp3`, name: '&a;.mp3' }]);
});
