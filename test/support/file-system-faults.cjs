// Preloaded into the command line: makes calls on paths under FAULTY_ROOT fail as Windows is documented to.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const { FAULT, FAULTY_ROOT } = process.env;

function inject(name, codeFor) {
  const real = fs.promises[name];
  fs.promises[name] = async (path, ...rest) => {
    const code = String(path).startsWith(FAULTY_ROOT) && codeFor(path);
    if (!code) return real(path, ...rest);
    process.stderr.write(`injected ${name} ${path}\n`);
    throw Object.assign(new Error(`${code}: ${name} '${path}'`), { code, syscall: name, path });
  };
}

if (FAULT === 'drive-root') inject('mkdir', (path) => path === FAULTY_ROOT && 'EPERM');
else if (FAULT === 'virtual-drive') inject('realpath', () => 'EISDIR');
else {
  // A virus scanner: FAULT is the error's code, and each call works at the third try.
  for (const name of ['open', 'readFile', 'link', 'rename', 'rm', 'unlink']) {
    const tries = new Map();
    inject(name, (path) => tries.set(path, (tries.get(path) ?? 0) + 1).get(path) % 3 !== 0 && FAULT);
  }
}
syncBuiltinESMExports();
