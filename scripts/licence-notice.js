// The notice of the licences of all packages that have code in the bundles.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { projectRoot } from './project.js';

export const NOTICE_NAME = 'THIRD-PARTY-NOTICES.txt';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+(?=\/)/;
const LICENCE_FILE = /^(licen[sc]e|copying|notice)([.-][\w.-]+)?$/i;
const RULE = '='.repeat(80);
const INTRODUCTION = `Sluice contains code from the packages below, each under its own licence.
The source of each is the npm package of that name and version, and is also at the address given.
The desktop app runs on Electron, whose licences are in LICENSE.electron.txt and LICENSES.chromium.html.`;

/** The source files that put code into an esbuild bundle. */
export const esbuildInputs = ({ metafile }) =>
  Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));

/** The same for Vite. Modules that a plugin makes up begin with a null character. */
export const viteInputs = ({ output }) =>
  output.flatMap(({ moduleIds = [] }) => moduleIds).map((id) => id.replace(/^\0/, ''));

function sourceOf({ repository, homepage }) {
  const address = repository?.url ?? repository ?? homepage;
  return address?.replace(/^git\+/, '').replace(/^(github:)?(?=[\w.-]+\/[\w.-]+$)/, 'https://github.com/');
}

/** Some packages have their licence only at the end of their README. */
async function licenceInReadme(folder, names) {
  const readme = names.find((name) => /^readme/i.test(name));
  const text = readme ? await readFile(join(folder, readme), 'utf8') : '';
  return /^(#+ *)?licen[sc]e\b[\s\S]*copyright[\s\S]*/im.exec(text)?.[0];
}

async function describePackage(folder) {
  const manifest = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
  const title = `${manifest.name} ${manifest.version}`;
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.flatMap((entry) => (entry.isFile() ? entry.name : [])).sort();
  const files = names.filter((name) => LICENCE_FILE.test(name));
  const texts = await Promise.all(files.map((name) => readFile(join(folder, name), 'utf8')));
  const text = texts.join('\n') || (await licenceInReadme(folder, names));
  const licence = manifest.license?.type ?? manifest.license ?? manifest.licenses?.map(({ type }) => type).join(' OR ');
  if (!licence && !text) throw new Error(`${title} is bundled, but states no licence.`);
  const facts = Object.entries({
    Licence: licence,
    Author: manifest.author?.name ?? manifest.author,
    Source: sourceOf(manifest),
  }).flatMap(([label, value]) => (value ? `${label}: ${value}` : []));
  const body = text?.replaceAll('\r\n', '\n').trim() ?? 'The package names its licence, and comes without the text.';
  return [title, [RULE, title, ...facts, '', body].join('\n')];
}

/** `inputs` are the bundles' source files. Throws if one is of a package that states no licence. */
export async function licenceNotice(inputs) {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path.replaceAll('\\', '/'))?.[0] ?? []));
  const sections = new Map(await Promise.all([...folders].map((path) => describePackage(resolve(projectRoot, path)))));
  return `${[INTRODUCTION, ...[...sections.keys()].sort().map((title) => sections.get(title))].join('\n\n')}\n`;
}

export const writeLicenceNotice = async (inputs) =>
  writeFile(join(projectRoot, 'dist', NOTICE_NAME), await licenceNotice(inputs));
