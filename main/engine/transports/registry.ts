import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { httpTransport } from './http/http-transport.ts';
import type { TransportFactory } from './transport.ts';

const loadFtp = async (): Promise<TransportFactory> => (await import('./ftp/ftp-transport.ts')).ftpTransport;

/** By a link's scheme. A transport that needs a library of its own is loaded when its first link turns up. */
const TRANSPORTS: Record<string, () => Promise<TransportFactory>> = {
  'http:': async () => httpTransport,
  'https:': async () => httpTransport,
  'ftp:': loadFtp,
  'ftps:': loadFtp,
  'sftp:': async () => (await import('./sftp/sftp-transport.ts')).sftpTransport,
};

export function transportFor({ protocol }: URL): Promise<TransportFactory> {
  const load = TRANSPORTS[protocol];
  if (!load) throw new SluiceError('unsupported', msg`Sluice cannot download ${protocol} links.`);
  return load();
}
