// Builds the browser extension. The two browsers get the same code, and each its own manifest.

import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import { esbuildInputs, licenceNotice, NOTICE_NAME } from './licence-notice.js';
import { readCatalogue, shippedLanguages } from './locales/catalogues.js';

const FOLDERS = { chromium: 'dist/extension', firefox: 'dist/extension-firefox' };
const COPIED = ['extension/popup/popup.html', 'extension/options/options.html', 'LICENSE'];

const bundle = {
  entryPoints: {
    background: 'extension/background/index.ts',
    'held-keys': 'extension/held-keys.ts',
    popup: 'extension/popup/index.tsx',
    options: 'extension/options/index.tsx',
  },
  bundle: true,
  minify: true,
  target: ['chrome126', 'firefox128'],
  outdir: FOLDERS.chromium,
  write: false,
  metafile: true,
  logLevel: 'warning',
};

/** The manifests share constants with the app, so they are TypeScript too. */
async function importManifests() {
  const built = await build({ entryPoints: ['extension/manifest.ts'], bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(built.outputFiles[0].text)}`);
}

/** Gives the source files that went into it. */
export async function buildExtension() {
  const [built, { manifests, DESCRIPTION, ICON_SIZES }] = await Promise.all([build(bundle), importManifests()]);
  const inputs = esbuildInputs(built);
  const files = new Map(built.outputFiles.map(({ path, contents }) => [basename(path), contents]));
  for (const path of COPIED) files.set(basename(path), await readFile(path));
  for (const size of ICON_SIZES) files.set(`icons/${size}.png`, await readFile(`icons/${size}x${size}.png`));
  const describe = (language, message) =>
    files.set(`_locales/${language.replace('-', '_')}/messages.json`, JSON.stringify({ description: { message } }));
  describe('en', DESCRIPTION.message);
  for (const language of shippedLanguages()) {
    const catalogue = readCatalogue(language);
    files.set(`locales/${language}.json`, JSON.stringify(catalogue));
    describe(language, catalogue[DESCRIPTION.key] ?? DESCRIPTION.message);
  }
  files.set(NOTICE_NAME, await licenceNotice(inputs));
  for (const [browser, folder] of Object.entries(FOLDERS)) {
    files.set('manifest.json', JSON.stringify(manifests[browser], null, 2));
    await rm(folder, { recursive: true, force: true });
    for (const [name, contents] of files) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeFile(join(folder, name), contents);
    }
  }
  return inputs;
}

/** Packs the built extension into release/, once for each browser. */
export async function zipExtension() {
  const { zipSync } = await import('fflate');
  await mkdir('release', { recursive: true });
  for (const [browser, folder] of Object.entries(FOLDERS)) {
    const files = {};
    for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
      const path = join(entry.parentPath, entry.name);
      if (entry.isFile()) files[relative(folder, path).replaceAll('\\', '/')] = await readFile(path);
    }
    const { version } = JSON.parse(files['manifest.json']);
    await writeFile(`release/sluice-extension-${version}-${browser}.zip`, zipSync(files));
  }
}
