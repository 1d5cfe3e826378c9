import type { Registration } from '../provider.ts';

/** Only folders need a provider. A link to a file goes straight to the transport. */
export const sftp: Registration = {
  recognises: ({ protocol, pathname }) => protocol === 'sftp:' && (pathname === '' || pathname.endsWith('/')),
  load: async ({ network }) => (await import('./provider.ts')).sftpProvider(network),
};
