import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { projectRoot } from '../../scripts/project.js';

const CORE = [
  'main/engine',
  'main/engine/disk',
  'main/links',
  'main/storage',
  'main/providers',
  'main/queue',
  'main/service',
];
const ELECTRON = ['electron', 'electron-store'];

/** What each folder may import, besides itself and common. */
const ALLOWED = {
  common: [],
  renderer: [],
  preload: ELECTRON,
  'main/engine': ['node:fs', 'main/engine/disk'],
  'main/links': ['node:fs'],
  'main/storage': ['node:fs', 'main/engine/disk'],
  'main/providers': ['node:fs', ...CORE.slice(0, 4)],
  'main/queue': ['node:fs', ...CORE.slice(0, 5)],
  'main/service': ['node:fs', ...CORE],
  'main/api': ['node:fs', ...CORE],
  'main/cli': ['node:fs', ...CORE, 'main/api'],
  'main/desktop': ['node:fs', ...CORE, 'main/api', ...ELECTRON],
};
const FOLDERS = Object.keys(ALLOWED);
const TARGETS = [...FOLDERS, 'main/engine/disk', ...ELECTRON, 'node:fs'];

const probeFile = (folder, target) => `${folder}/nested/imports-${TARGETS.indexOf(target)}.ts`;
const specifier = (folder, target) =>
  FOLDERS.some((other) => target.startsWith(other))
    ? posix.relative(`${folder}/nested`, `${target}/module.ts`)
    : target;

let tree: string;
let report: string;

beforeAll(() => {
  tree = mkdtempSync(join(tmpdir(), 'sluice-boundaries-'));
  const { vcs: _, ...config } = JSON.parse(readFileSync(join(projectRoot, 'biome.json'), 'utf8'));
  writeFileSync(join(tree, 'biome.json'), JSON.stringify(config));
  for (const folder of FOLDERS) {
    for (const target of TARGETS) {
      const file = join(tree, probeFile(folder, target));
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, `import { thing } from '${specifier(folder, target)}';\n\nexport const used = thing;\n`);
    }
  }
  const biome = join(projectRoot, 'node_modules/@biomejs/biome/bin/biome');
  const args = [biome, 'lint', '--reporter=github', '--max-diagnostics=none', '.'];
  report = spawnSync(process.execPath, args, { cwd: tree, encoding: 'utf8' }).stdout.replaceAll('\\', '/');
});

afterAll(() => rmSync(tree, { recursive: true }));

test.each(FOLDERS)('the linter lets %s import only what lies below it', (folder) => {
  const errors = report.split('\n').filter((line) => /^::error .*(noRestrictedImports|noNodejsModules)/.test(line));
  const accepted = TARGETS.filter((target) => !errors.some((line) => line.includes(probeFile(folder, target))));
  expect(new Set(accepted)).toEqual(new Set([folder, 'common', ...ALLOWED[folder]]));
});
