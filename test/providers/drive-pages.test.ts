import { expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { automatedQueries } from '../support/google/replies.ts';
import { fileLink, folderLink } from '../support/google/stand-in.ts';
import { assertExit } from '../support/outcomes.ts';
import { redirect } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { errorsOf, treeOf, withGoogle } from './google-rig.ts';

const DOCS = 'https://docs.google.com';
const items = () => [
  { id: 'top', name: 'Top', type: 'folder' },
  { id: 'book', name: 'book.ipynb', content: contentOf('cells'), parent: 'top' },
  { id: 'sheet', name: 'Sheet', type: 'spreadsheet' },
  { id: 'plan', name: 'Plan', type: 'drawing' },
  { id: 'doc', name: 'Doc', type: 'document' },
  { id: 'form', name: 'Survey', type: 'form' },
];

test('notebooks, thumbnails and published exports give their files', async ({ rig }) => {
  const { get } = await withGoogle(rig, items());
  const files = {
    'https://colab.research.google.com/drive/book?usp=sharing#scrollTo=1': 'cells',
    'https://drive.google.com/thumbnail?id=book&sz=w100': 'book in small',
    'https://drive.google.com/open?id=plan': 'plan as pdf',
    [`${DOCS}/spreadsheets/d/e/sheet/pub?output=csv&gid=3`]: 'sheet as csv gid=3',
    [`${DOCS}/drawings/d/e/plan/pub?w=960`]: 'plan as png',
  };
  assertExit(await get(...Object.keys(files)), 0);
  expect(Object.values(treeOf(rig.dir)).sort()).toEqual(Object.values(files).sort());
});

test.for([
  [
    /have no file.*Open the link in a browser/,
    [
      `${DOCS}/forms/d/form/edit`,
      `${DOCS}/forms/d/e/form/viewform?usp=sf_link`,
      'https://drive.google.com/open?id=form',
      'https://drive.google.com/uc?id=form',
      'https://sites.google.com/d/site/p/home/edit',
    ],
  ],
  [/published to the web.*sharing link/, [`${DOCS}/document/d/e/doc/pub`, `${DOCS}/spreadsheets/d/e/sheet/pubhtml`]],
  [
    /not a file.*Copy link/,
    [
      'https://drive.google.com/drive/my-drive',
      'https://drive.google.com/drive/search?q=x',
      `${DOCS}/videos/d/clip/edit`,
      `${DOCS}/a-page-of-the-future.html`,
      'https://colab.research.google.com/github/a/b/blob/main/c.ipynb',
      'https://sites.google.com/view/team',
    ],
  ],
])('pages are refused with %s', async ([message, links], { rig }) => {
  const { get } = await withGoogle(rig, items());
  const messages = errorsOf(await get(...links)).map((error) => error.message);
  expect([messages, rig.files()]).toEqual([links.map(() => expect.stringMatching(message)), []]);
});

test.for([
  ['a public file', fileLink('book'), /^\/download/, automatedQueries(), false],
  ['a public folder', folderLink('top'), /folderview/, redirect('https://www.google.com/sorry/index?q=1'), false],
  ['a file, signed in', fileLink('book'), /alt=media/, automatedQueries(), true],
  ['a folder, signed in', folderLink('top'), /files\?/, automatedQueries(429), true],
])('"automated queries" is waited out for %s', async ([, link, path, refusal, signsIn], { rig }) => {
  const { google, get, logIn } = await withGoogle(rig, items());
  if (signsIn) await logIn();
  const times = [];
  google.throttle = (url) =>
    path.test(url.pathname + url.search) && times.push(performance.now()) === 1 ? refusal : undefined;
  assertExit(await get(link), 0);
  expect(Object.values(treeOf(rig.dir))).toEqual(['cells']);
  expect(times[1] - times[0]).toBeGreaterThan(1500);
});
