import { RadioGroup } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import type { Settings } from '../../common/settings.ts';
import { useClient } from '../bridge/client.ts';
import { Field } from '../ui/Field.tsx';
import { SettingField } from './SettingField.tsx';

type Mode = Settings['proxyMode'];

const MODES: Record<Mode, { label: string; hint: string }> = {
  system: { label: 'System', hint: 'Follows the environment, then the desktop.' },
  none: { label: 'None', hint: 'Connects directly.' },
  manual: { label: 'Manual', hint: 'Uses the address below.' },
};

export function ProxySettings({ settings }: { settings: Settings }): ReactNode {
  const client = useClient();
  // Manual mode takes effect only once it has an address.
  const [awaitingAddress, setAwaitingAddress] = useState(false);
  const mode = awaitingAddress ? 'manual' : settings.proxyMode;

  function choose(proxyMode: Mode): void {
    const incomplete = proxyMode === 'manual' && settings.proxyUrl === '';
    setAwaitingAddress(incomplete);
    if (!incomplete) void client.run('updateSettings', { proxyMode });
  }

  return (
    <>
      <Field label="Proxy" hint={MODES[mode].hint} inline>
        {({ id }) => (
          <RadioGroup.Root
            id={id}
            className="segments"
            aria-label="Proxy"
            value={mode}
            onValueChange={(value) => choose(value as Mode)}
          >
            {Object.entries(MODES).map(([value, { label }]) => (
              <RadioGroup.Item key={value} value={value}>
                {label}
              </RadioGroup.Item>
            ))}
          </RadioGroup.Root>
        )}
      </Field>
      {mode === 'manual' && (
        <SettingField
          label="Proxy address"
          hint="HTTP, HTTPS or SOCKS. A saved password shows as ***."
          value={settings.proxyUrl}
          parse={(proxyUrl) => ({ proxyUrl, proxyMode: proxyUrl ? 'manual' : 'system' })}
          input={{ placeholder: 'http://user:password@host:8080' }}
        />
      )}
    </>
  );
}
