import type { ReactNode } from 'react';
import { SignInDialog } from '../accounts/SignInDialog.tsx';
import { AddDialog } from '../add/AddDialog.tsx';
import { DriveDialog } from '../drive/DriveDialog.tsx';
import { ReplaceLinkDialog } from '../replace-link/ReplaceLinkDialog.tsx';
import { SettingsDialog } from '../settings/SettingsDialog.tsx';
import { ShortcutsDialog } from '../shortcuts/ShortcutsDialog.tsx';
import { useDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';

export function OpenDialog(): ReactNode {
  const dialog = useDialog();
  const settings = useService((state) => state.settings);
  if (!settings) return null;
  switch (dialog.kind) {
    case 'add':
      return <AddDialog defaultDir={settings.downloadDir} />;
    case 'settings':
      return <SettingsDialog settings={settings} />;
    case 'replace-link':
      return <ReplaceLinkDialog id={dialog.id} name={dialog.name} />;
    case 'shortcuts':
      return <ShortcutsDialog />;
    case 'drive':
      return <DriveDialog />;
    case 'sign-in':
      return <SignInDialog />;
    case 'none':
      return null;
  }
}
