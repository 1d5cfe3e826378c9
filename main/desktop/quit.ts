import { app, dialog } from 'electron';
import { toProblem } from '../../common/errors.ts';
import type { Service } from '../service/service.ts';

/** Holds every kind of quit until progress is on disk. */
export function closeBeforeQuit(opening: Promise<Service>): void {
  let closing: Promise<void> | undefined;
  // After the windows have gone, so that no command reaches a closed service.
  app.on('will-quit', (event) => {
    event.preventDefault();
    closing ??= opening
      .then((service) => service.close())
      .then(
        () => app.exit(0),
        (error: unknown) => {
          console.error(toProblem(error).message);
          app.exit(1);
        },
      );
  });
  // Chromium's handlers allow one signal only, but Ctrl-C under npm delivers two.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => app.quit());
}

export async function refuseToStart(error: unknown): Promise<void> {
  const { message } = toProblem(error);
  console.error(message);
  await app.whenReady();
  await dialog.showMessageBox({ type: 'error', title: 'Sluice', message: 'Sluice cannot start', detail: message });
  app.exit(1);
}
