import type { Registration } from '../provider.ts';
import { parseDriveLink } from './links.ts';

export const google: Registration = {
  recognises: (link) => parseDriveLink(link) !== undefined,
  load: async (context) => (await import('./provider.ts')).driveProvider(context),
  authority: async (network) => (await import('./oauth/authority.ts')).googleAuthority(network),
};
