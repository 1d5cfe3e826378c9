import type { ElectronApplication } from '@playwright/test';

/** Tray has no getters, so this listens in on what the real one is told from now on. */
export async function watchTray(electron: ElectronApplication) {
  const seen = await electron.evaluateHandle(({ Tray }) => {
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
    tooltip: () => seen.evaluate(({ setToolTip }) => setToolTip ?? ''),
    image: () => seen.evaluate(({ setImage }) => setImage?.toDataURL()),
    enabledItems: () =>
      seen.evaluate(({ setContextMenu }) =>
        (setContextMenu?.items ?? []).filter(({ label, enabled }) => label && enabled).map(({ label }) => label),
      ),
    choose: (wanted: string) =>
      seen.evaluate(({ setContextMenu }, wanted) => {
        // Later, so that this call has returned before "Quit" ends the process.
        setImmediate(setContextMenu.items.find(({ label, enabled }) => label === wanted && enabled).click);
      }, wanted),
  };
}
