import * as oauth from 'oauth4webapi';
import { SluiceError } from '../../../../common/errors.ts';
import { type Message, msg } from '../../../../common/message.ts';
import { request } from '../../../net/http/request.ts';
import { USER_AGENT } from '../../../net/http/request-headers.ts';
import { errorOfStatus } from '../../../net/http/status.ts';
import type { Network } from '../../../net/network.ts';
import type { AccessToken, Authority, Client, SignedIn } from '../../accounts/authority.ts';
import { Tokens } from '../../accounts/tokens.ts';
import { textOf } from '../../replies.ts';
import { apiUrl, DriveClient } from '../drive/client.ts';
import { routed } from '../origin.ts';
import { listenForCallback } from './callback.ts';

const SCOPE = 'https://www.googleapis.com/auth/drive.readonly';
const REQUEST_MS = 30_000;
/** A token is renewed this far into its life, so that none expires between asking and arriving. */
const USED_LIFE = 0.95;

const failed = (message: Message): SluiceError => new SluiceError('sign-in-failed', message);

function tokenOf({ access_token: value, expires_in: seconds = 3600 }: oauth.TokenEndpointResponse): AccessToken {
  return { value, expiresAt: Date.now() + seconds * 1000 * USED_LIFE };
}

/** Builds the message from the error's code alone, since the library's errors carry whole replies. */
function explain(error: unknown): never {
  if (error instanceof SluiceError) throw error;
  const code = String((error as { error?: unknown }).error ?? '')
    .replace(/\W/g, '')
    .slice(0, 40);
  if (code === 'access_denied') throw failed(msg`Access was refused in the browser, so no account was added.`);
  if (code === 'invalid_grant')
    throw new SluiceError('sign-in-needed', msg`Google no longer accepts this sign-in. Sign in again.`);
  if (/_client$/.test(code)) throw failed(msg`Google does not accept the OAuth client. Check its ID and secret.`);
  throw failed(msg`Google did not complete the sign-in (${code || msg`an unexpected reply`}). Try again.`);
}

/** OAuth 2 for desktop apps: the system browser, a loopback redirect and PKCE. */
export function googleAuthority(network: Network): Authority {
  const server: oauth.AuthorizationServer = {
    issuer: 'https://accounts.google.com',
    token_endpoint: routed('https://oauth2.googleapis.com/token').href,
    revocation_endpoint: routed('https://oauth2.googleapis.com/revoke').href,
  };
  const transport = {
    // Only a test server on loopback is ever plain HTTP.
    [oauth.allowInsecureRequests]: true,
    // Through the engine's network, so that the proxy and added CA certificates apply.
    async [oauth.customFetch](
      url: string,
      init: { headers: Record<string, string>; body: unknown },
    ): Promise<Response> {
      const headers = { ...init.headers, 'user-agent': USER_AGENT };
      const reply = await request(network, new URL(url), {
        headers,
        body: String(init.body),
        signal: AbortSignal.timeout(REQUEST_MS),
      });
      // An ID token was not asked for and is not used, so it must not be able to fail the sign-in.
      const text = (await textOf(reply)).replace('"id_token"', '"unused_id_token"');
      if (reply.status === 429 || reply.status >= 500) throw errorOfStatus(reply.status, reply.headers);
      return new Response(text || null, { status: reply.status, headers: { 'content-type': 'application/json' } });
    },
  };
  const argumentsFor = ({ id, secret }: Client) => [server, { client_id: id }, oauth.ClientSecretPost(secret)] as const;

  async function whoIs(token: AccessToken): Promise<{ name: string; email: string }> {
    const client = new DriveClient('', new Tokens(async () => token), network);
    const url = apiUrl('about', { fields: 'user(displayName,emailAddress)' });
    const { user } = await client
      .get<{ user?: { displayName?: string; emailAddress?: string } }>(url, AbortSignal.timeout(REQUEST_MS))
      .catch((error: unknown) => {
        if (error instanceof SluiceError && error.code === 'not-found') return { user: undefined };
        throw error;
      });
    return { name: user?.displayName ?? 'Google account', email: user?.emailAddress ?? '' };
  }

  async function exchange(
    client: Client,
    query: URLSearchParams,
    sent: { state: string; verifier: string; redirectUri: string },
  ): Promise<SignedIn> {
    const parameters = oauth.validateAuthResponse(server, { client_id: client.id }, query, sent.state);
    const response = await oauth.authorizationCodeGrantRequest(
      ...argumentsFor(client),
      parameters,
      sent.redirectUri,
      sent.verifier,
      transport,
    );
    const result = await oauth.processAuthorizationCodeResponse(server, { client_id: client.id }, response);
    if (!(result.scope ?? SCOPE).split(' ').includes(SCOPE)) {
      throw failed(
        msg`Access to Google Drive was not granted. Sign in again and tick the box for seeing and downloading files.`,
      );
    }
    if (!result.refresh_token) throw failed(msg`Google gave no lasting access. Sign in again.`);
    const token = tokenOf(result);
    return { ...(await whoIs(token)), token, grant: { refreshToken: result.refresh_token, client } };
  }

  return {
    async signIn(client, signal) {
      const [state, verifier] = [oauth.generateRandomState(), oauth.generateRandomCodeVerifier()];
      const challenge = await oauth.calculatePKCECodeChallenge(verifier);
      const { redirectUri, received } = await listenForCallback(state, signal);
      const query = new URLSearchParams({
        client_id: client.id,
        redirect_uri: redirectUri,
        response_type: 'code',
        scope: SCOPE,
        state,
        code_challenge: challenge,
        code_challenge_method: 'S256',
        access_type: 'offline',
        prompt: 'consent',
      });
      return {
        url: routed(`https://accounts.google.com/o/oauth2/v2/auth?${query}`).href,
        done: received.then((answer) => exchange(client, answer, { state, verifier, redirectUri }).catch(explain)),
      };
    },
    async refresh({ client, refreshToken }) {
      const response = await oauth
        .refreshTokenGrantRequest(...argumentsFor(client), refreshToken, transport)
        .catch(explain);
      return tokenOf(
        await oauth.processRefreshTokenResponse(server, { client_id: client.id }, response).catch(explain),
      );
    },
    async revoke({ client, refreshToken }) {
      const { status } = await oauth.revocationRequest(
        server,
        { client_id: client.id },
        oauth.None(),
        refreshToken,
        transport,
      );
      // 400 is for a token that is already void.
      if (status !== 200 && status !== 400) throw failed(msg`Google did not revoke the access (HTTP ${status}).`);
    },
  };
}
