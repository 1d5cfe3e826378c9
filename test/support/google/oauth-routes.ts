// Google's OAuth for desktop apps, with a user who answers at once.
import { createHash, randomUUID } from 'node:crypto';
import { type Reply, redirect } from '../reply.ts';
import { json } from './replies.ts';

export const CLIENT = { id: 'client.apps.example', secret: 'hush-client' };
const SCOPE = 'https://www.googleapis.com/auth/drive.readonly';

export function createOAuth() {
  const codes = new Map();
  const grants = new Map<string, string>();
  const tokens = new Map<string, string>();
  const secret = (kind) => `hush-${kind}-${randomUUID()}`;
  const refuse = (error, status = 400) => json({ error, error_description: 'No.' }, status);

  function issue(user: string, more = {}): Reply {
    const token = secret('access');
    tokens.set(token, user);
    return json({ access_token: token, expires_in: 3599, token_type: 'Bearer', scope: oauth.grantedScope, ...more });
  }

  const oauth = {
    /** Who is at the browser, and what they answer. */
    user: 'first@example.com',
    consents: true,
    grantedScope: SCOPE,
    refreshes: 0,
    grants,
    expireTokens: () => tokens.clear(),
    userOf: (authorization = '') => tokens.get(authorization.replace(/^Bearer /, '')),

    authorize(query: URLSearchParams): Reply {
      const { client_id, redirect_uri, response_type, scope, state, code_challenge, code_challenge_method } =
        Object.fromEntries(query);
      const isSound =
        client_id === CLIENT.id && response_type === 'code' && scope === SCOPE && code_challenge_method === 'S256';
      if (!isSound || !state || !/^http:\/\/127\.0\.0\.1:\d+\/?$/.test(redirect_uri)) return refuse('invalid_request');
      const code = secret('code');
      codes.set(code, { user: oauth.user, code_challenge, redirect_uri });
      return redirect(
        `${redirect_uri}?${new URLSearchParams({ state, ...(oauth.consents ? { code } : { error: 'access_denied' }) })}`,
      );
    },

    token(form: URLSearchParams): Reply {
      const {
        client_id,
        client_secret,
        grant_type,
        code,
        code_verifier = '',
        redirect_uri,
        refresh_token,
      } = Object.fromEntries(form);
      if (!client_secret) return refuse('invalid_request');
      if (client_id !== CLIENT.id || client_secret !== CLIENT.secret) return refuse('invalid_client', 401);
      if (grant_type === 'refresh_token') {
        oauth.refreshes++;
        return grants.has(refresh_token) ? issue(grants.get(refresh_token)) : refuse('invalid_grant');
      }
      const asked = codes.get(code);
      codes.delete(code);
      const challenge = createHash('sha256').update(code_verifier).digest('base64url');
      if (grant_type !== 'authorization_code' || !/^[\w.~-]{43,128}$/.test(code_verifier))
        return refuse('invalid_request');
      if (asked?.code_challenge !== challenge || asked.redirect_uri !== redirect_uri) return refuse('invalid_grant');
      const grant = secret('refresh');
      grants.set(grant, asked.user);
      return issue(asked.user, { refresh_token: grant });
    },

    revoke: (form: URLSearchParams): Reply => (grants.delete(form.get('token')) ? json({}) : refuse('invalid_token')),
  };
  return oauth;
}
