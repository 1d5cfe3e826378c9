import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { licenceNotice, NOTICE_NAME } from '../../scripts/licence-notice.js';
import { projectRoot } from '../../scripts/project.js';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';

/** Gives the path of a source file in a new package. */
function sourceIn(path, manifest, files = {}) {
  const root = makeTempFolder();
  onTestFinished(() => removeFolder(root));
  const folder = join(root, 'node_modules', path);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries({ ...files, 'package.json': JSON.stringify(manifest) }))
    writeFileSync(join(folder, name), text);
  return join(folder, 'lib', 'index.js');
}

test('the built notice names what is bundled, with the texts, and no tool of the build', () => {
  const notice = readFileSync(join(projectRoot, 'dist', NOTICE_NAME), 'utf8');
  const names = [...notice.matchAll(/^={80}\n(\S+) \d/gm)].map(([, name]) => name);
  // The command line's, the main process's, the window's, and one that only another package imports.
  expect(names).toEqual(expect.arrayContaining(['commander', 'electron-store', 'react-dom', 'scheduler']));
  for (const tool of ['esbuild', 'vitest', 'electron', 'http2-wrapper']) expect(names).not.toContain(tool);
  expect(notice).toContain(readFileSync(join(projectRoot, 'node_modules', 'got', 'license'), 'utf8').trim());
  expect(notice).not.toContain(projectRoot);
});

test('a nested package is its own, and NOTICE files and a licence in a README are carried', async () => {
  const notice = await licenceNotice([
    'main/index.ts',
    sourceIn(
      'outer/node_modules/@a/inner',
      { name: '@a/inner', version: '2.0.0', license: 'Apache-2.0', repository: 'a/inner' },
      { 'LICENSE.md': 'The terms', NOTICE: 'The credits' },
    ),
    sourceIn('b', { name: 'b', version: '1.0.0' }, { 'README.md': 'Usage\n## License\nCopyright B' }),
  ]);
  expect(notice).toContain(
    '@a/inner 2.0.0\nLicence: Apache-2.0\nSource: https://github.com/a/inner\n\nThe terms\nThe credits',
  );
  expect(notice).toContain('b 1.0.0\n\n## License\nCopyright B');
});

test('a bundled package without a licence stops the build', async () => {
  await expect(licenceNotice([sourceIn('c', { name: 'c', version: '1.0.0' })])).rejects.toThrow(/c 1.0.0.*no licence/);
});
