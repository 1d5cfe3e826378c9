import { expect } from 'vitest';
import { assertExit } from '../support/outcomes.ts';
import { test } from '../support/rig-test.ts';
import { errorsOf, treeOf, withGoogle } from './google-rig.ts';

const DOCS = 'https://docs.google.com';
const owner = 'first@example.com';
const EXPORTS = {
  'spreadsheets/d/sheet/gviz/tq?tqx=out:csv&sheet=Q1 %26 Q2&tq=select A': 'sheet as csv sheet=Q1 & Q2 tq=select A',
  'spreadsheets/d/sheet/export?exportFormat=csv&gid=1': 'sheet as csv gid=1',
  'spreadsheets/u/1/d/sheet/export?format=csv&gid=2&range=A1:B9': 'sheet as csv gid=2 range=A1:B9',
  'spreadsheets/d/sheet/export?format=csv#gid=3': 'sheet as csv gid=3',
  'spreadsheets/d/sheet/export?gid=4': 'sheet as xlsx gid=4',
  'spreadsheets/d/sheet/pub?output=csv&gid=5&single=true': 'sheet as csv gid=5',
  'presentation/d/deck/export/png?pageid=p7': 'deck as png pageid=p7',
  'drawings/d/plan/edit': 'plan as pdf',
  'drawings/d/plan/export/svg': 'plan as svg',
  'drawings/d/plan/pub?w=960': 'plan as png',
};
const documents = (more = {}) => [
  { id: 'sheet', name: 'Sheet', type: 'spreadsheet', ...more },
  { id: 'deck', name: 'Deck', type: 'presentation', ...more },
  { id: 'plan', name: 'Plan', type: 'drawing', ...more },
];

test.for([
  ['public, without an account', false, {}],
  ['public, signed in', true, {}],
  ['private, signed in', true, { owner }],
])("a link's format, sheet and range are kept: %s", async ([, signsIn, more], { rig }) => {
  const { get, logIn } = await withGoogle(rig, documents(more));
  if (signsIn) await logIn();
  assertExit(await get(...Object.keys(EXPORTS).map((path) => new URL(path, DOCS).href)), 0);
  expect(Object.values(treeOf(rig.dir)).sort()).toEqual(Object.values(EXPORTS).sort());
});

test('a private export asks for a sign-in, and a failed query is not saved', async ({ rig }) => {
  const { get } = await withGoogle(rig, [...documents(), { id: 'mine', name: 'Mine', type: 'spreadsheet', owner }]);
  const result = await get(
    `${DOCS}/spreadsheets/d/mine/export?format=csv`,
    `${DOCS}/spreadsheets/d/sheet/gviz/tq?tqx=out:csv&tq=nonsense`,
  );
  const codes = errorsOf(result).map(({ code }) => code);
  expect([codes.sort(), rig.files()]).toEqual([['invalid-input', 'private-file'], []]);
});
