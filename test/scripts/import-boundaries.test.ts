import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { projectRoot } from '../../scripts/project.js';

const BASE = ['node:fs', 'main/files', 'main/net'];
const ENGINE_PARTS = ['main/engine/limits', 'main/engine/transports/http', 'main/engine/disk', 'main/engine/file'];
const CORE = [...BASE, 'main/engine', 'main/links', 'main/storage', 'main/providers', 'main/queue', 'main/service'];
const ELECTRON = ['electron', 'electron-store'];

/** What each folder may import, besides itself and common. `main/engine` stands for its entry point. */
const ALLOWED = {
  common: [],
  renderer: [],
  preload: ELECTRON,
  'main/files': ['node:fs'],
  'main/net': BASE,
  'main/engine': [...BASE, ...ENGINE_PARTS],
  'main/engine/limits': BASE,
  'main/engine/transports/http': BASE,
  'main/engine/disk': BASE,
  'main/engine/file': [...BASE, 'main/engine/limits', 'main/engine/disk'],
  'main/links': ['node:fs'],
  'main/storage': ['node:fs', 'main/files'],
  'main/providers': [...BASE, 'main/links', 'main/storage'],
  'main/queue': CORE.slice(0, -1),
  'main/service': CORE,
  'main/api': CORE,
  'main/cli': [...CORE, 'main/api'],
  'main/desktop': [...CORE, 'main/api', ...ELECTRON],
};
const FOLDERS = Object.keys(ALLOWED);
const TARGETS = [...FOLDERS, ...ELECTRON, 'node:fs'];

const probeFile = (folder, target) => `${folder}/nested/imports-${TARGETS.indexOf(target)}.ts`;
const specifier = (folder, target) =>
  FOLDERS.some((other) => target.startsWith(other)) ? posix.relative(`${folder}/nested`, `${target}/index.ts`) : target;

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
  // From within the engine, its entry point is refused by the rule against cycles.
  const own = ENGINE_PARTS.includes(folder) ? [folder, 'main/engine'] : [folder];
  expect(new Set(accepted)).toEqual(new Set([...own, 'common', ...ALLOWED[folder]]));
});
