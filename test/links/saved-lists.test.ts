import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readLinks } from '../../main/links/read-links.ts';

const U = 'https://example.com';
const [A, B] = [`${U}/a.zip`, `${U}/b.zip`];
const [MD5, OTHER, SHA] = ['c'.repeat(32), 'd'.repeat(32), 'ab'.repeat(32)];
const [md5, other, sha] = [`md5:${MD5}`, `md5:${OTHER}`, `sha256:${SHA}`];
const headers = { referer: `${U}/page`, cookie: 'sid=1' };
const FENCE = '```';

const zip = (parts) => zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)])));
const relations = (targets) =>
  `<Relationships>${targets.map((target, id) => `<Relationship Id="r${id}" Target="${target}"/>`).join('')}</Relationships>`;
const inline = (at, text) => `<c r="${at}" t="inlineStr"><is><t>${text}</t></is></c>`;
const workbook = (sheets, more = {}) =>
  zip({
    'xl/workbook.xml': `<workbook><sheets>${sheets.map((_, id) => `<sheet r:id="r${id}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(sheets.map((_, id) => `worksheets/${id}.xml`)),
    ...Object.fromEntries(sheets.map((xml, id) => [`xl/worksheets/${id}.xml`, `<worksheet>${xml}</worksheet>`])),
    ...more,
  });

test.for<[string, string | Uint8Array, (string | object)[]]>([
  [
    'wget',
    `wget --header="Referer: ${U}/page" --header 'Cookie: sid=1' "${A}" -cO one.zip # it's ${B}`,
    [{ url: A, name: 'one.zip', headers }],
  ],
  [
    'wget with a login',
    `sudo wget -nc -P x --user=a --password b ${A}`,
    [{ url: A, dir: 'x', headers: { authorization: 'Basic YTpi' } }],
  ],
  [
    'aria2c',
    `aria2c -x 16 --referer ${U}/page --header='Cookie: sid=1' --checksum=md5=${MD5} ${A} ${B} --out o.zip`,
    [{ url: A, mirrors: [B], name: 'o.zip', checksum: md5, headers }],
  ],
  ['aria2c with separate files', `aria2c -Z ${A} ${B}`, [A, B]],
  [
    'a command among notes',
    `Don't wait:\nwget --referer=${U}/page \\\n --header 'Cookie: sid=1' ${A}\nThat's it, or ${B}.`,
    [{ url: A, headers }, B],
  ],
  [
    'code in Markdown',
    `# Files\n${FENCE}json\n[{"url":"${A}","name":"x.zip"}]\n${FENCE}\nOr \`curl -o y.zip ${B}\`.`,
    [
      { url: A, name: 'x.zip' },
      { url: B, name: 'y.zip' },
    ],
  ],
  ['a script with a list', `#!/bin/sh\nwhile read -r u; do\n curl -O $u\ndone <<EOF\n${A}\nEOF`, [A]],
  ['HTML in Markdown', `<p><img src="${U}/logo.png"></p>\n\n- [a](${A})\n- <${B}>`, [A, B]],
  [
    'a saved index',
    `<title>Index of /x</title><a href="${U}/?C=N">Name</a><a href="${U}/">Up</a><a href="${A}">a</a>`,
    [A],
  ],
  [
    'an IDM export',
    `<\r\n${A}\r\nreferer: ${U}/page\r\ncookie: sid=1\r\nfilename: x.zip\r\n>\r\n<\r\n${B}\r\n>`,
    [{ url: A, name: 'x.zip', headers }, B],
  ],
  [
    'Metalink 3',
    `<metalink><files><file name="a"><publisher><url>${U}/</url></publisher><verification><hash type="md5">${MD5}</hash></verification><resources><url>${A}</url></resources></file></files></metalink>`,
    [{ url: A, name: 'a', checksum: md5 }],
  ],
  [
    'GitHub releases',
    JSON.stringify([
      {
        url: `${U}/api/1`,
        name: 'v1.x',
        author: { url: U },
        assets: [{ url: `${U}/api/2`, name: 'x.zip', uploader: { url: U }, digest: sha, browser_download_url: A }],
      },
    ]),
    [{ url: A, name: 'x.zip', checksum: sha }],
  ],
  [
    'files nested in JSON',
    JSON.stringify({
      url: `${U}/set`,
      parts: [{ url: A, digests: { md5: MD5, blake2b: SHA } }],
      files: [{ checksum: other, links: { self: B } }],
    }),
    [
      { url: A, checksum: md5 },
      { url: B, checksum: other },
    ],
  ],
  ...[
    `${SHA}  ${A}`,
    `${SHA} *${A}`,
    `${A} ${SHA}`,
    `${A}\t${SHA}`,
    `${A} sha256=${SHA}`,
    `SHA256 (${A}) = ${SHA}`,
    `- [a](${A}) (SHA-256: \`${SHA}\`)`,
    `${A}\n  SHA256: ${SHA}`,
    `${A} # ${SHA}`,
  ].map((text): [string, string, object[]] => [text.replace(SHA, 'HEX'), text, [{ url: A, checksum: sha }]]),
  [
    'checksums above links',
    `${MD5}\n${A}\n${OTHER}\n${B}`,
    [
      { url: A, checksum: md5 },
      { url: B, checksum: other },
    ],
  ],
  ['an id in a sentence', `Built from commit ${'a'.repeat(40)}, see ${A}`, [A]],
  ['an id column', `id,image_url\n${MD5},${A}`, [A]],
  [
    'titles',
    `Name,URL\nMap 2023/24,${A}\nIntro to Node.js,${U}/v.tar.gz\nx/y.zip,${B}`,
    [
      { url: A, name: 'Map 2023_24.zip' },
      { url: `${U}/v.tar.gz`, name: 'Intro to Node.js.tar.gz' },
      { url: B, dir: 'x', name: 'y.zip' },
    ],
  ],
  ['several links in a cell', `id,url\n1,"${A}, ${B}"\n2,"${A}\n${B}"`, [A, B, A, B]],
  [
    'paired links and checksums',
    `run\tsra_md5\tfastq_md5\tfastq_ftp\tsra_ftp\nR\t${SHA}\t${MD5};${OTHER}\texample.com/a.zip;example.com/b.zip\t`,
    [
      { url: A, checksum: md5 },
      { url: B, checksum: other },
    ],
  ],
  ['a stray quote', `note,url\n"5 inch,${A}\n"b, c", "${B}"`, [A, B]],
  [
    'a workbook',
    workbook(
      [
        `<row r="1"><c r="A1" t="s"><v>0</v></c>${inline('C1', 'Link')}</row><row r="2">${inline('A2', 'Map')}${inline('C2', 'Get')}</row><row r="4"><c r="C4" t="s"><v>1</v></c></row><hyperlink ref="C2" r:id="r0"/>`,
        `<row>${inline('A1', 'c')}<c t="str"><f t="shared" si="0">HYPERLINK("${U}/"&amp;A1,"Get")</f><v>Get</v></c></row><row>${inline('A2', 'd')}<c t="str"><f t="shared" si="0"/><v>Get</v></c></row>`,
      ],
      {
        'xl/sharedStrings.xml': `<sst><si><t>Name</t></si><si><r><t>${U}</t></r><r><t>/b.zip</t></r><rPh><t>x</t></rPh></si></sst>`,
        'xl/worksheets/_rels/0.xml.rels': relations([A]),
      },
    ),
    [{ url: A, name: 'Map.zip' }, B, `${U}/c`, `${U}/d`],
  ],
])('reads %s', async ([, input, expected]) => {
  const links = expected.map((link) => (typeof link === 'string' ? { url: link } : link));
  expect(await readLinks(input)).toEqual({ links, unusable: [] });
});

test.for<[string, string, number, RegExp]>([
  ['the options of an unusable aria2 entry', `${A}\n/home/me/x.torrent\n out=x.iso`, 2, /Not a valid link/],
  ['a checksum that is cut short', `${A}\n${SHA.slice(1)}  ${B}`, 2, /checksum/],
  ['too few checksums', `url,md5\n${A},\n"${B} ${B}",${MD5}`, 3, /one checksum for each/],
  ['a shell variable', `V=1\nwget ${A}\nwget "${U}/\${V}.zip"`, 3, /variable/],
  ['a wget POST', `wget ${A}\nwget --post-data=a=1 ${B}`, 2, /POST/],
  ['an IDM entry that is cut short', `<\n${A}\n>\n<\n${B}`, 5, /IDM/],
  ['broken JSON in a fence', `Get ${A}\n\n${FENCE}\n{"url": "${B}"\n${FENCE}`, 3, /JSON/],
])('reports %s', async ([, input, line, reason]) => {
  expect(await readLinks(input)).toEqual({
    links: [{ url: A }],
    unusable: [expect.objectContaining({ line, reason: expect.stringMatching(reason) })],
  });
});

test.for<[string, string | Uint8Array]>([
  ['Word', zip({ 'word/document.xml': A })],
  ['OpenDocument', zip({ 'content.xml': A })],
  ['.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['damaged', workbook(['']).subarray(0, 200)],
  ['PDF', Buffer.from(`%PDF-1.7\n/URI (${A})`)],
  ['RTF', `{\\rtf1 ${A}}`],
  ['BitTorrent', Buffer.from(`d8:announce25:${A}`)],
  ['DLC', 'QUJD'.repeat(100)],
  ['OPML', `<opml><body><outline xmlUrl="${A}"/></body></opml>`],
  ['<catalog> XML', `<?xml version="1.0"?><catalog>${A}</catalog>`],
  ['Metalink file is cut short', `<metalink><file name="a"><url>${A}</url>`],
  ['HAR', JSON.stringify({ log: { entries: [{ request: { url: A } }] } })],
  ['PowerShell', `Invoke-WebRequest -Uri "${A}" -Headers @{"referer"="${B}"}`],
  ['fetch()', `fetch("${A}", {"referrer": "${B}"});`],
  ['HLS', `#EXTM3U\n#EXT-X-VERSION:3\n${A}`],
  ['not valid JSON', `{'url': '${A}'}`],
])('refuses by name: %s', async ([name, input]) => {
  await expect(readLinks(input)).rejects.toThrow(name);
});

test.for([
  [200_000_000, '100 MB'],
  [10, 'damaged'],
] as const)('a sheet that claims %i bytes is not unpacked', async ([size, reason]) => {
  const bytes = Buffer.from(workbook([' '.repeat(100_000)]));
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
  await expect(readLinks(bytes)).rejects.toThrow(reason);
});

test('an unusable pattern is reported once and never expanded', async () => {
  const { unusable } = await readLinks('gopher://example.com/[0-99999]\n'.repeat(1000));
  expect(unusable).toHaveLength(1000);
});

test('a sitemap gives its links, and not its namespace', async () => {
  const sitemap = `<?xml version="1.0"?><urlset xmlns="${B}"><url><loc> ${A}?x=1&amp;y=2 </loc></url></urlset>`;
  expect((await readLinks(sitemap)).links).toEqual([{ url: `${A}?x=1&y=2` }]);
});
