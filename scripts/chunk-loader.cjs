#!/usr/bin/env node
// The command line's entry point. It loads the chunks with the bytecode that the build saved, which Node 20 cannot do
// by itself. Compiling them is a large part of the time that `sluice get` needs to start.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

/** Bytecode suits only the Node that made it. Any other compiles the chunks as usual. */
const CACHE_DIR = `bytecode-${process.version}-${process.platform}-${process.arch}`;

const compile = (code, filename, cachedData) =>
  new Script(`(function(require,module,exports,__dirname){${code}\n})`, { filename, cachedData });

function savedBytecode(name) {
  try {
    return readFileSync(join(__dirname, CACHE_DIR, name));
  } catch {
    return undefined;
  }
}

const loaded = new Map();

function load(name) {
  if (!name.startsWith('./')) return require(name);
  if (!loaded.has(name)) {
    const chunk = { exports: {} };
    const path = join(__dirname, name);
    loaded.set(name, chunk);
    const run = compile(readFileSync(path, 'utf8'), path, savedBytecode(`${name}.bin`)).runInThisContext();
    run(load, chunk, chunk.exports, __dirname);
  }
  return loaded.get(name).exports;
}

if (require.main === module) load('./main.js');
else module.exports = { CACHE_DIR, compile };
