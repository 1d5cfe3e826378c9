// npm run dev: reloads the window when its code changes, and restarts the app when the main process's does.
import { once } from 'node:events';
import { context } from 'esbuild';
import { build } from 'vite';
import { bundles } from './bundles.js';
import { STOP_SIGNALS } from './child-process.js';
import { prepareLaunch } from './launch-app.js';
import { runScript } from './project.js';

async function watchBundle(config, onBuilt) {
  const setup = (plugin) => plugin.onEnd(({ errors }) => void (errors.length === 0 && onBuilt()));
  const readable = { minify: false, minifySyntax: false, minifyWhitespace: false, sourcemap: true };
  const plugins = [...(config.plugins ?? []), { name: 'on-built', setup }];
  await (await context({ ...config, ...readable, plugins })).watch();
}

// The built page, not Vite's server, so that the content security policy is the one that ships.
async function watchRenderer(onBuilt) {
  const watcher = await build({ logLevel: 'warn', build: { watch: {}, minify: false, sourcemap: 'inline' } });
  watcher.on('event', ({ code }) => code === 'BUNDLE_END' && onBuilt());
}

/** Resolves at the first good build, and calls `onRebuilt` at each later one. */
function afterFirstBuild(watch, onRebuilt) {
  return new Promise((resolve, reject) => {
    let next = resolve;
    watch(() => {
      next();
      next = onRebuilt;
    }).catch(reject);
  });
}

await runScript(async () => {
  const launch = await prepareLaunch();
  let app;
  let isRestarting = false;
  const reload = () => app?.connected && app.send('reload-window');
  const restart = () => {
    isRestarting = Boolean(app);
    app?.kill();
  };

  await Promise.all([
    afterFirstBuild((onBuilt) => watchBundle(bundles.main, onBuilt), restart),
    afterFirstBuild((onBuilt) => watchBundle(bundles.preload, onBuilt), reload),
    afterFirstBuild(watchRenderer, reload),
  ]);
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => {
      isRestarting = false;
      app.kill();
    });
  }

  do {
    isRestarting = false;
    app = launch(['inherit', 'inherit', 'inherit', 'ipc']);
    await once(app, 'exit');
  } while (isRestarting);
  // The watchers would keep the process alive.
  process.exit(app.exitCode ?? 1);
});
