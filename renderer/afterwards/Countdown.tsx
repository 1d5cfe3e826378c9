import { type ReactNode, useEffect, useState } from 'react';
import type { DoneAction } from '../../common/when-done.ts';
import { useClient } from '../bridge/client.ts';
import { count, t } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { Modal } from '../ui/Modal.tsx';

const TICK_MS = 250;

export function Countdown({ action, dueAt }: { action: Exclude<DoneAction, 'nothing'>; dueAt: number }): ReactNode {
  const client = useClient();
  const secondsLeft = (): number => Math.max(0, Math.ceil((dueAt - Date.now()) / 1000));
  const [seconds, setSeconds] = useState(secondsLeft);
  useEffect(() => {
    const timer = setInterval(() => setSeconds(secondsLeft), TICK_MS);
    return () => clearInterval(timer);
  });
  const [warning, now] = {
    quit: [t`Sluice will quit in ${count(seconds, 'second')}.`, t`Quit now`],
    sleep: [t`The computer will go to sleep in ${count(seconds, 'second')}.`, t`Sleep now`],
    shutDown: [t`The computer will shut down in ${count(seconds, 'second')}.`, t`Shut down now`],
  }[action];
  const cancel = (): void => void client.run('chooseWhenDone', { action: 'nothing' });
  return (
    <Modal
      role="alertdialog"
      title={t`The queue is done`}
      description={<span className="figures">{warning}</span>}
      onClose={cancel}
      footer={
        <>
          {/* First, so that it has the focus and a stray key cancels. */}
          <Button onClick={cancel}>{t`Cancel`}</Button>
          <Button variant="primary" onClick={() => client.run('skipCountdown', {})}>
            {now}
          </Button>
        </>
      }
    />
  );
}
