import { Network } from '../../main/net/network.ts';
import { startSshd } from '../support/programs/sshd.ts';
import { conformance } from './conformance.ts';

conformance(async (rig, { maxSessions }) => {
  const sshd = await startSshd(rig, { config: maxSessions ? `MaxStartups ${maxSessions}\nMaxSessions 1` : '' });
  return {
    root: sshd.root,
    env: sshd.env,
    url: (path) => sshd.url(path),
    network() {
      const network = new Network({ proxy: '' });
      network.credentials.ssh = { folder: sshd.sshFolder, identities: [] };
      return network;
    },
  };
});
