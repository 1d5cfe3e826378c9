import { describe } from 'vitest';
import { Network } from '../../main/net/network.ts';
import { makeCertificate } from '../support/certificates.ts';
import { startVsftpd } from '../support/programs/vsftpd.ts';
import { conformance } from './conformance.ts';

describe('ftp', () => conformance(startVsftpd));

describe('ftp with TLS', () =>
  conformance(async (rig, options) => {
    const tls = makeCertificate(rig.root);
    const site = await startVsftpd(rig, { ...options, tls });
    return { ...site, network: () => new Network({ proxy: '', caFile: tls.caFile }) };
  }));
