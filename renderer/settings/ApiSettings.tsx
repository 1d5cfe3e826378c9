import { type ReactNode, useEffect, useState } from 'react';
import type { ApiStatus } from '../../common/contract.ts';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { SwitchField } from '../ui/Choice.tsx';
import { ErrorText, Field } from '../ui/Field.tsx';
import { CountField } from '../ui/NumberFields.tsx';
import { type SectionProps, useSaveSettings } from './use-save-settings.ts';

function Shown({
  label,
  hint,
  value,
  children,
}: {
  label: string;
  hint: string;
  value: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <>
          <input {...control} readOnly dir="ltr" value={value} onFocus={(event) => event.target.select()} />
          {children}
        </>
      )}
    </Field>
  );
}

export function ApiSettings({ settings }: SectionProps): ReactNode {
  const client = useClient();
  const { set, save } = useSaveSettings();
  const [status, setStatus] = useState<ApiStatus>({ state: 'off' });
  useEffect(() => {
    if (!settings.apiEnabled) setStatus({ state: 'off' });
    else void client.run('apiStatus', {}).then((outcome) => outcome.ok && setStatus(outcome.data));
  }, [client, settings]);

  async function renew(): Promise<void> {
    const outcome = await client.run('renewApiToken', {});
    if (outcome.ok) setStatus(outcome.data);
  }

  return (
    <>
      <SwitchField
        label="API"
        hint={t`For aria2 extensions, scripts and the sluice command, on this computer only.`}
        value={settings.apiEnabled}
        onChange={(apiEnabled) => set({ apiEnabled })}
      />
      <CountField
        label={t`Port`}
        hint={t`Extensions made for aria2 expect 6800.`}
        value={settings.apiPort}
        max={65_535}
        save={(apiPort) => save({ apiPort })}
      />
      {status.state === 'failed' && <ErrorText text={translate(status)} />}
      {status.state === 'on' && (
        <>
          <hr />
          <Shown label={t`Address`} hint={t`Extensions use ${`${status.url}/jsonrpc`}.`} value={status.url} />
          <Shown
            label={t`Token`}
            hint={t`Extensions call it the RPC secret. Whoever has it controls your downloads.`}
            value={status.token}
          >
            <Button onClick={renew}>{t`New token`}</Button>
          </Shown>
        </>
      )}
    </>
  );
}
