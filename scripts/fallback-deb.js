// A .deb from the unpacked app, with Debian's own tools.
import { copyFile, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FALLBACK_VERSION } from './fallback-runtime.js';
import { projectRoot } from './project.js';

export async function buildDeb(label) {
  // Not installed on Windows; see deb-tools/package.json.
  const { default: installer } = await import('electron-installer-debian');
  const dest = join(projectRoot, 'release');
  const src = join(dest, 'linux-unpacked');
  const icons = join(projectRoot, 'icons');
  await copyFile(join(projectRoot, 'LICENSE'), join(src, 'LICENSE'));
  await writeFile(join(src, 'version'), FALLBACK_VERSION);
  const sizes = (await readdir(icons)).flatMap((name) => /^\d+x\d+/.exec(name) ?? []);
  console.error('Building the .deb...');
  await installer({
    src,
    dest,
    arch: 'amd64',
    name: 'sluice-desktop',
    bin: 'sluice-desktop',
    genericName: 'Download manager',
    maintainer: 'The Sluice authors <maintainers@sluice.invalid>',
    section: 'net',
    categories: ['Network', 'FileTransfer'],
    mimeType: ['x-scheme-handler/sluice'],
    depends: ['libasound2'],
    recommends: ['7zip', 'unar'],
    icon: Object.fromEntries(sizes.map((size) => [size, join(icons, `${size}.png`)])),
    compression: 'gzip',
    rename: (folder) => join(folder, `sluice-<%= version %>-${label}-linux-<%= arch %>.deb`),
  });
}
