import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project.js';

const SOURCE_FOLDERS = ['common', 'extension', 'locales', 'main', 'preload', 'renderer', 'scripts'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'vite.config.ts'];
const OUTPUTS = [
  'dist/main/index.js',
  'dist/preload/index.cjs',
  'dist/renderer/index.html',
  'dist/cli/sluice.js',
  'dist/extension/manifest.json',
];

const changedAt = (path) => statSync(join(projectRoot, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const contentsOf = (folder) =>
  readdirSync(join(projectRoot, folder), { recursive: true }).map((name) => join(folder, name));

export function isBuildStale() {
  const builtAt = Math.min(...OUTPUTS.map(changedAt));
  const sources = [...SOURCE_FILES, ...SOURCE_FOLDERS, ...SOURCE_FOLDERS.flatMap(contentsOf)];
  return sources.some((path) => changedAt(path) > builtAt);
}
