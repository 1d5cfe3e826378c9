export interface AccountView {
  id: string;
  provider: 'google';
  name: string;
  email: string;
  /** The provider has withdrawn its consent. Its downloads are paused until the user signs in again. */
  needsSignIn: boolean;
}

export interface AccountsView {
  accounts: AccountView[];
  /** The OAuth client in use, or null when there is none yet. Its secret is never shown. */
  googleClient: { id: string; from: 'settings' | 'environment' } | null;
}

export interface DriveItem {
  id: string;
  name: string;
  /** A shortcut has the kind of its target. A `document` is exported. */
  kind: 'file' | 'document' | 'folder';
  size: number | null;
  modified: number | null;
  /** For `add`, and for `browseDrive` if it is a folder. */
  link: string;
}

export interface DrivePage {
  items: DriveItem[];
  next: string | null;
}
