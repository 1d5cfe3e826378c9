// Electron's `fs` takes every path that holds `.asar` for a place inside an archive, so a download of that name could
// not be written, checked, opened or served. This plugin gives the app's code, and its libraries, the unpatched `fs`.
// Node's own module loader keeps the patched one, and so still loads the app from its archive.
export const originalFs = {
  name: 'original-fs',
  setup({ onResolve }) {
    onResolve({ filter: /^(node:)?fs(\/promises)?$/ }, ({ path }) => ({
      path: `original-${path.replace('node:', '')}`,
      external: true,
    }));
  },
};
