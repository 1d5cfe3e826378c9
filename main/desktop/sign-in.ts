import { shell } from 'electron';
import type { AccountView } from '../../common/accounts.ts';
import type { CommandInput } from '../../common/contract.ts';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { Service } from '../service/service.ts';
import type { MainWindow } from './main-window.ts';

/** The address comes from the service, so the page cannot have any other opened. */
export async function signIn(
  { handlers }: Service,
  window: MainWindow,
  input: CommandInput<'signIn'>,
): Promise<AccountView> {
  const { url } = await handlers.beginSignIn(input);
  const opening = shell.openExternal(url).catch(() => {
    throw new SluiceError('sign-in-failed', msg`No browser could be opened. Set a default browser and try again.`);
  });
  const finishing = Promise.resolve(handlers.finishSignIn({}));
  // Some launchers answer only when the browser is closed, so only a failure to open is waited for.
  const failing = opening.then(
    () => finishing,
    (error: unknown) => {
      void Promise.resolve(handlers.cancelSignIn({})).catch(() => {});
      throw error;
    },
  );
  try {
    return await Promise.race([failing, finishing]);
  } finally {
    if (window.current) window.show();
  }
}
