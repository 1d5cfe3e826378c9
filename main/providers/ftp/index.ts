import type { Registration } from '../provider.ts';

/** Only folders need a provider. A link to a file goes straight to the transport. */
export const ftp: Registration = {
  recognises: ({ protocol, pathname }) => /^ftps?:$/.test(protocol) && (pathname === '' || pathname.endsWith('/')),
  load: async ({ network }) => (await import('./provider.ts')).ftpProvider(network),
};
