import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { contentOf } from '../support/content.ts';
import { startNginx } from '../support/programs/nginx.ts';

export const treeOf = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, `the bytes of ${path}`]));

export const AWKWARD = {
  ...treeOf(
    'plain.txt',
    'a b+c.txt',
    '100% #1 & more;x=y.bin',
    '%41%2F.txt',
    "it's (1) [x].txt",
    `${'long name '.repeat(9)}.dat`,
    'größe/日本語 😀.txt',
    'sub #2/deep er/x.tar.gz',
    'sub #2/&amp;.txt',
  ),
  empty: '',
};

export function writeTree(dir: string, tree: Record<string, string>, seconds = 1e9) {
  for (const [path, text] of Object.entries(tree)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
    utimesSync(join(dir, path), seconds, seconds);
  }
}

export const readTree = (dir: string) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name))
      .map((path) => [relative(dir, path), readFileSync(path, 'utf8')]),
  );

/** nginx with `tree` at /pub/, and /file.bin above it. */
export async function nginxWith(rig, tree, directives = '') {
  const nginx = await startNginx(rig, contentOf(Buffer.from('above')), `autoindex on; ${directives}`);
  const pub = join(nginx.site, 'pub');
  writeTree(pub, tree);
  return { ...nginx, pub, link: nginx.url('/pub/') };
}
