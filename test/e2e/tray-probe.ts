import type { ElectronApplication } from '@playwright/test';
import { inMain } from './main-probe.ts';

/** Tray has no getters, so this listens in on what the real one is told from now on. */
export async function watchTray(electron: ElectronApplication) {
  const seen = await electron.evaluateHandle(async ({ Tray }) => {
    await new Promise((resolve) => setImmediate(resolve));
    const seen = {};
    for (const setter of ['setImage', 'setToolTip', 'setContextMenu']) {
      const real = Tray.prototype[setter];
      Tray.prototype[setter] = function (value) {
        seen[setter] = value;
        return real.call(this, value);
      };
    }
    return seen;
  });
  return {
    tooltip: () => inMain(seen, ({ setToolTip }) => setToolTip ?? ''),
    image: () => inMain(seen, ({ setImage }) => setImage?.toDataURL()),
    enabledItems: () =>
      inMain(seen, ({ setContextMenu }) =>
        (setContextMenu?.items ?? []).filter(({ label, enabled }) => label && enabled).map(({ label }) => label),
      ),
    choose: (wanted: string) =>
      inMain(
        seen,
        ({ setContextMenu }, wanted) => {
          // Later, so that this call has returned before "Quit" ends the process.
          setImmediate(setContextMenu.items.find(({ label, enabled }) => label === wanted && enabled).click);
        },
        wanted,
      ),
  };
}
