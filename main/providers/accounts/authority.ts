/** What lets Sluice get access tokens for an account. It is stored sealed. */
export interface Grant {
  refreshToken: string;
  client: Client;
}

/** The OAuth client that the user registered with the provider. */
export interface Client {
  id: string;
  secret: string;
}

export interface AccessToken {
  value: string;
  expiresAt: number;
}

export interface SignedIn {
  name: string;
  email: string;
  grant: Grant;
  token: AccessToken;
}

/** The sign-in of a provider that needs an account. */
export interface Authority {
  /** `url` is for the system browser. */
  signIn(client: Client, signal: AbortSignal): Promise<{ url: string; done: Promise<SignedIn> }>;
  /** Throws `sign-in-needed` when the grant has been withdrawn. */
  refresh(grant: Grant): Promise<AccessToken>;
  revoke(grant: Grant): Promise<void>;
}
