import { expect, test, vi } from 'vitest';
import { parseDriveLink } from '../../main/providers/google/links.ts';
import { routed } from '../../main/providers/google/origin.ts';

const DRIVE = 'https://drive.google.com';
const DOCS = 'https://docs.google.com';

test.for([
  [
    'file',
    [
      `${DRIVE}/file/d/ID`,
      `${DRIVE}/file/d/ID/edit`,
      `${DRIVE}/file/u/2/d/ID/view`,
      `${DRIVE}/uc?id=ID`,
      `${DRIVE}/u/0/uc?id=ID&export=download`,
      `${DRIVE}/a/example.com/uc?id=ID`,
      `${DRIVE}/a/example.com/file/d/ID/view`,
      `${DOCS}/uc?id=ID`,
      `${DOCS}/file/d/ID`,
      'https://drive.usercontent.google.com/download?id=ID',
    ],
  ],
  ['unknown', [`${DRIVE}/open?id=ID`, `${DOCS}/open?id=ID`]],
  [
    'folder',
    [
      `${DRIVE}/drive/folders/ID/`,
      `${DRIVE}/drive/u/1/folders/ID`,
      `${DRIVE}/drive/mobile/folders/ID`,
      `${DRIVE}/folderview?id=ID`,
      `${DRIVE}/embeddedfolderview?id=ID#list`,
    ],
  ],
  ['document', [`${DOCS}/document/d/ID/edit`, `${DOCS}/document/u/1/d/ID/view`]],
  ['spreadsheets', [`${DOCS}/spreadsheets/d/ID/htmlview#gid=0`]],
  ['presentation', [`${DOCS}/presentation/d/ID`]],
  ['published', [`${DOCS}/spreadsheets/d/e/ID/pubhtml`]],
])('links to a %s are recognised', ([kind, links]) => {
  for (const link of links) expect(parseDriveLink(new URL(link)), link).toMatchObject({ kind, id: 'ID' });
});

test('a resource key is read in either spelling', () => {
  const keys = ['resourcekey', 'resourceKey'].map(
    (name) => parseDriveLink(new URL(`${DRIVE}/uc?id=ID&${name}=0-k`)).resourceKey,
  );
  expect(keys).toEqual(['0-k', '0-k']);
});

test("other hosts, and IDs that could change a query, are not Drive's", () => {
  const links = ['https://drive.google.com.example.com/uc?id=ID', `${DRIVE}/uc?id=a'b`, `${DRIVE}/drive/my-drive`];
  expect(links.map((link) => parseDriveLink(new URL(link)))).toEqual([undefined, undefined, undefined]);
});

test('only loopback may stand in for Google', () => {
  vi.stubEnv('SLUICE_GOOGLE_ORIGIN', 'http://127.0.0.1.example.com');
  expect(() => routed(DRIVE)).toThrow(/loopback/);
  vi.stubEnv('SLUICE_GOOGLE_ORIGIN', 'http://127.0.0.1:9');
  expect([routed(`${DRIVE}/a?b`).href, routed('https://example.com/').href]).toEqual([
    'http://127.0.0.1:9/a?b',
    'https://example.com/',
  ]);
  vi.unstubAllEnvs();
});
