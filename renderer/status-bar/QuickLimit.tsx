import { Gauge } from 'lucide-react';
import { Popover } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { MiB } from '../../common/limits.ts';
import { formatNumber, formatSpeed, t } from '../language/t.ts';
import { AutoLimitField } from '../settings/AutoLimitField.tsx';
import { useSaveSettings } from '../settings/use-save-settings.ts';
import { useService } from '../state/service-store.ts';
import { Button } from '../ui/Button.tsx';
import { SpeedLimitField } from '../ui/NumberFields.tsx';

const PRESETS_MIB = [0, 0.5, 1, 2, 5, 10];

function describeLimits(limit: number, isYielding: boolean): string {
  if (limit === 0) return isYielding ? t`Yielding` : t`Set limit`;
  return isYielding ? t`Yielding, limit ${formatSpeed(limit)}` : t`Limit ${formatSpeed(limit)}`;
}

export function QuickLimit(): ReactNode {
  const { set, save } = useSaveSettings();
  const limit = useService((state) => state.settings?.speedLimit ?? 0);
  const isYielding = useService((state) => state.settings?.autoLimit ?? false);
  const [isOpen, setOpen] = useState(false);

  function onOpenChange(open: boolean): void {
    // Leaving the field is what saves it.
    if (!open && document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    setOpen(open);
  }

  return (
    <Popover.Root open={isOpen} onOpenChange={onOpenChange}>
      <Popover.Trigger className="status-item status-limit" data-limited={limit > 0 || isYielding}>
        <Gauge size={14} />
        {describeLimits(limit, isYielding)}
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="quick-limit" aria-label={t`Speed limit`} side="top" align="end" sideOffset={8}>
          <div className="quick-limit-presets">
            {PRESETS_MIB.map((preset) => (
              <Button
                key={preset}
                variant={preset * MiB === limit ? 'primary' : 'plain'}
                aria-pressed={preset * MiB === limit}
                onClick={() => {
                  set({ speedLimit: preset * MiB });
                  setOpen(false);
                }}
              >
                {preset === 0 ? t`No limit` : t`${formatNumber(preset)} MiB/s`}
              </Button>
            ))}
          </div>
          <SpeedLimitField
            label={t`Other limit`}
            hint={t`In MiB/s.`}
            value={limit}
            save={(speedLimit) => save({ speedLimit })}
          />
          <AutoLimitField isOn={isYielding} hint={t`Leaves room for calls and browsing.`} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
