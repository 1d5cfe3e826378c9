import type { Registration } from '../provider.ts';
import { isDriveHost } from './links.ts';

export const google: Registration = {
  recognises: (link) => isDriveHost(link),
  load: async (context) => (await import('./provider.ts')).driveProvider(context),
  authority: async (network) => (await import('./oauth/authority.ts')).googleAuthority(network),
};
