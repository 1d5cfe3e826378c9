import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readLinks } from '../../main/links/read-links.ts';
import { SAMPLES, SECOND, sample, variantsOf } from './variants.ts';

const U = 'https://example.com';
const MD5 = 'c'.repeat(32);

test.for(Object.keys(SAMPLES))('every variant of %s reads as the clean file does', async (name) => {
  for (const { label, bytes } of variantsOf(name)) {
    const { guessedLine, ...reading } = await readLinks(bytes);
    expect(!guessedLine || label.includes('windows-1252'), label).toBe(true);
    expect(reading, label).toEqual({ links: SAMPLES[name], unusable: [] });
  }
});

test.for<[string, string | Buffer, (string | object)[]]>([
  ['a binary .webloc', sample('binary.webloc'), [{ url: SECOND }]],
  ['several links on a line', `${U}/a ${U}/b, example.com/c\n${U}/d,${U}/e`, ['/a', '/b', '/c', '/d', '/e']],
  [
    'links alone on a line',
    `${U}/a,b.zip\n${U}/x).\n${U}/My File.zip\n${U}/w/${U}/a`,
    ['/a,b.zip', '/x).', '/My%20File.zip', `/w/${U}/a`],
  ],
  ['prose', `See ${U}/A_(b), <${U}/c> or **${U}/d**. On 1/2/2024, and/or report.pdf.`, ['/A_(b)', '/c', '/d']],
  ['a comment after a link', `${U}/a # was ${U}/b`, ['/a']],
  ['prose that starts with a citation', `[1, 2] ${U}/a`, ['/a']],
  ['patterns', `${U}/[09-10][a-b]\n${U}/[0-20:10]`, ['/09a', '/09b', '/10a', '/10b', '/0', '/10', '/20']],
  ['brackets that are no pattern', `http://[::1]/a?a[0]=1&b[1-2]=3`, [{ url: 'http://[::1]/a?a[0]=1&b[1-2]=3' }]],
  [
    'JSON lines',
    `{"url":"${U}/a","headers":{"X-A":"1"},"mirrors":["${U}/m"]}\n{"Url":"${U}/b"}`,
    [{ url: `${U}/a`, headers: { 'x-a': '1' }, mirrors: [`${U}/m`] }, '/b'],
  ],
  ['sep= and formulas', `sep=;\nSize;link\n1,5;"=HYPERLINK(""${U}/a b"";""A"")"`, ['/a%20b']],
  ['an unquoted comma in a link', `url,name\n${U}/a,b,x.zip`, [{ url: `${U}/a,b`, name: 'x.zip' }]],
  ['a table with no header', `${U}/a.zip,x.zip,${MD5}`, [{ url: `${U}/a.zip`, name: 'x.zip', checksum: `md5:${MD5}` }]],
  [
    'aria2 options',
    `${U}/a\t${U}/m\n dir=x/.ssh\n out=y/z.bin\n referer=${U}/\n header=X-A: 1\n split=4\n${U}/b\n dir=/etc\n out=C:\\x\\b.bin`,
    [
      { url: `${U}/a`, mirrors: [`${U}/m`], dir: 'x/_ssh/y', name: 'z.bin', headers: { referer: `${U}/`, 'x-a': '1' } },
      { url: `${U}/b`, name: 'b.bin' },
    ],
  ],
  [
    'Metalink priorities',
    `<metalink><file name="d/a"><pieces><hash>00</hash></pieces><url>${U}/3</url><url priority="2">${U}/2</url><url priority="1">rsync://example.com/0</url><url priority="1">${U}/1</url></file></metalink>`,
    [{ url: `${U}/1`, mirrors: [`${U}/2`, `${U}/3`], dir: 'd', name: 'a' }],
  ],
  [
    'cURL for bash',
    `curl '${U}/a\\[1-2\\]' -H $'X-A: it\\'s \\u0021 $(id)' -H 'Range: bytes=5-' -b 'k=v' -u a:b -A ua -e ${U}/ -sLo x.bin`,
    [
      {
        url: `${U}/a[1-2]`,
        name: 'x.bin',
        headers: {
          'x-a': "it's ! $(id)",
          cookie: 'k=v',
          authorization: 'Basic YTpi',
          'user-agent': 'ua',
          referer: `${U}/`,
        },
      },
    ],
  ],
  [
    'cURL for cmd',
    `curl ^"${U}/a?b=1^&c=^%^20^" ^\r\n  -H ^"X-A: ^\\^"q^\\^"^" &\r\ncurl ^"${U}/b^"`,
    [{ url: `${U}/a?b=1&c=%20`, headers: { 'x-a': '"q"' } }, '/b'],
  ],
  ['a declared code page', iconv.encode(`<meta charset="windows-1251"><a href="${U}/я">`, 'windows-1251'), ['/%D1%8F']],
])('reads %s', async ([, input, expected]) => {
  const links = expected.map((link) => (typeof link === 'string' ? { url: U + link } : link));
  expect(await readLinks(input)).toEqual({ links, unusable: [] });
});

test.for<[string, string | Buffer, number, RegExp]>([
  ['a file name', `Title\n${U}/a\n\nreport.pdf`, 4, /Not a valid link/],
  ['another scheme', `${U}/a\nrsync://me:hunter2@example.com/a?t=hunter2`, 2, /Unsupported/],
  ['a way out of the folder', `${U}/a\n${U}/b\n dir=a/../..`, 2, /may not leave/],
  ['a short checksum', `note,url,md5\n"two\nlines",${U}/a,\n,${U}/b,abc`, 4, /checksum/],
  ['an object with no link', `[\n"${U}/a",\n{"token":"hunter2"},\n]`, 3, /no "url"/],
  ['a POST', `curl ${U}/a\ncurl ${U}/b -u me:hunter2 --data-raw 'p=hunter2'`, 2, /POST/],
  ['a falling range', `${U}/a\n${U}/[9-1]`, 2, /rising range/],
  ['an unknown code page', iconv.encode(`Список\n${U}/a\n${U}/файл`, 'windows-1251'), 3, /UTF-8/],
])('reports %s by its line, with no secret', async ([, input, line, reason]) => {
  const { links, unusable } = await readLinks(input);
  expect(links).toEqual([{ url: `${U}/a` }]);
  expect(unusable).toMatchObject([{ line, reason: expect.stringMatching(reason) }]);
  expect(JSON.stringify(unusable)).not.toContain('hunter2');
});
