import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_CONNECTIONS, MAX_PARALLEL } from '../../common/limits.ts';
import type { Settings } from '../../common/settings.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';
import { BrowseButton } from '../ui/BrowseButton.tsx';
import { Button } from '../ui/Button.tsx';
import { Modal } from '../ui/Modal.tsx';
import { ProxySettings } from './ProxySettings.tsx';
import { parseCount, parseSpeedLimit, speedLimitText } from './parse-setting.ts';
import { SettingField } from './SettingField.tsx';
import './settings.css';

const SECRET_STORAGE = {
  keyring: 'Passwords, cookies and tokens are encrypted with the system keyring.',
  file: 'No system keyring was found, so passwords, cookies and tokens are kept unencrypted, in a file that only your account can read.',
};

function close(): void {
  // Leaving a field is what saves it, and Escape would not.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  closeDialog();
}

export function SettingsDialog({ settings }: { settings: Settings }): ReactNode {
  const secretStorage = useService((state) => state.secretStorage);
  return (
    <Modal
      title="Settings"
      description="Changes apply at once."
      onClose={close}
      footer={<Button onClick={close}>Done</Button>}
    >
      <SettingField
        label="Download folder"
        value={settings.downloadDir}
        parse={(downloadDir) => (downloadDir ? { downloadDir } : 'Choose a folder.')}
        after={(save) => <BrowseButton startAt={settings.downloadDir} onChoose={save} />}
      />
      <SettingField
        inline
        label="Downloads at once"
        hint="The rest wait their turn."
        value={String(settings.parallel)}
        parse={parseCount('parallel', MAX_PARALLEL)}
        input={{ type: 'number', min: 1, max: MAX_PARALLEL }}
      />
      <SettingField
        inline
        label="Connections per download"
        hint="The most that one file may use."
        value={String(settings.connections)}
        parse={parseCount('connections', MAX_CONNECTIONS)}
        input={{ type: 'number', min: 1, max: MAX_CONNECTIONS }}
      />
      <SettingField
        inline
        label="Speed limit"
        hint="In MiB/s, shared by all downloads."
        value={speedLimitText(settings.speedLimit)}
        parse={parseSpeedLimit}
        input={{ type: 'number', min: 0, step: 'any', placeholder: 'No limit' }}
      />
      <hr className="settings-rule" />
      <ProxySettings settings={settings} />
      <SettingField
        label="Extra certificate authorities"
        hint="The path of a PEM file to trust besides the built-in authorities."
        value={settings.extraCaFile}
        parse={(extraCaFile) => ({ extraCaFile })}
        input={{ placeholder: 'None' }}
      />
      <p className="settings-secrets">
        <KeyRound size={16} />
        {SECRET_STORAGE[secretStorage]}
      </p>
    </Modal>
  );
}
