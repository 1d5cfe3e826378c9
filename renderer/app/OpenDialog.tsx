import type { ReactNode } from 'react';
import { SignInDialog } from '../accounts/SignInDialog.tsx';
import { AddDialog } from '../add/AddDialog.tsx';
import { OfferDialog } from '../add/OfferDialog.tsx';
import { DriveDialog } from '../drive/DriveDialog.tsx';
import { PasswordDialog } from '../extract/PasswordDialog.tsx';
import { HostKeyDialog } from '../host-key/HostKeyDialog.tsx';
import { CertificateDialog } from '../logins/CertificateDialog.tsx';
import { SiteSignInDialog } from '../logins/SiteSignInDialog.tsx';
import { FilesDialog } from '../picker/FilesDialog.tsx';
import { PlayerDialog } from '../player/PlayerDialog.tsx';
import { ReplaceLinkDialog } from '../replace-link/ReplaceLinkDialog.tsx';
import { SettingsDialog } from '../settings/SettingsDialog.tsx';
import { ShortcutsDialog } from '../shortcuts/ShortcutsDialog.tsx';
import { closeDialog, useDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';
import { VideoDialog } from '../video/VideoDialog.tsx';

export function OpenDialog(): ReactNode {
  const dialog = useDialog();
  const settings = useService((state) => state.settings);
  if (!settings) return null;
  switch (dialog.kind) {
    case 'add':
      return <AddDialog defaultDir={settings.downloadDir} />;
    case 'offer':
      return <OfferDialog key={dialog.offer.id} offer={dialog.offer} defaultDir={settings.downloadDir} />;
    case 'files':
      return <FilesDialog download={dialog.download} offer={dialog.offer} />;
    case 'settings':
      return <SettingsDialog settings={settings} startsAtLanguage={dialog.startsAtLanguage} />;
    case 'replace-link':
      return <ReplaceLinkDialog id={dialog.id} name={dialog.name} />;
    case 'player':
      return <PlayerDialog id={dialog.id} />;
    case 'archive-password':
      return <PasswordDialog id={dialog.id} name={dialog.name} />;
    case 'video':
      return <VideoDialog download={dialog.download} />;
    case 'site-sign-in':
      return <SiteSignInDialog site={dialog.site} id={dialog.id} />;
    case 'certificate':
      return <CertificateDialog site={dialog.site} onClose={closeDialog} />;
    case 'host-key':
      return <HostKeyDialog {...dialog} />;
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
