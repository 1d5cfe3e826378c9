// Preloaded into the command line. SLOW_SYNC_MS makes every sync slow, as on a busy disk. HOG_MS takes every free
// descriptor for that long, again and again, once the first download has created its file.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { setTimeout: sleep } = require('node:timers/promises');

const slowSyncMs = Number(process.env.SLOW_SYNC_MS ?? 0);
const hogMs = Number(process.env.HOG_MS ?? 0);
const FREE_MS = 300;

async function hog() {
  for (;;) {
    await sleep(FREE_MS, undefined, { ref: false });
    const held = [];
    for (const until = Date.now() + hogMs; Date.now() < until; await sleep(2)) {
      try {
        for (;;) held.push(fs.openSync(__filename));
      } catch {
        // None is left.
      }
    }
    for (const descriptor of held) fs.closeSync(descriptor);
    process.stderr.write('Descriptors were exhausted.\n');
    if (process.env.HOG_ONCE) return;
  }
}

let isHogging = false;
const { open } = fs.promises;
fs.promises.open = async (...args) => {
  const file = await open(...args);
  if (hogMs > 0 && !isHogging && /sluice-\w+\.tmp$/.test(String(args[0]))) {
    isHogging = true;
    void hog();
  }
  const datasync = file.datasync.bind(file);
  file.datasync = () => sleep(slowSyncMs).then(datasync);
  return file;
};
syncBuiltinESMExports();
