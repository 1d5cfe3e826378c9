// Real TCP between three network namespaces:  server --(delay, loss)-- router --(bottleneck, queue)-- client
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { waitFor } from '../support/wait-for.ts';
import { makeNamespace, type Namespace } from './namespace.ts';

export interface LinkShape {
  megabits: number;
  roundTripMs: number;
  /** How long a packet may wait at the bottleneck before it is dropped. */
  queueMs: number;
  /** In each direction. */
  lossPercent?: number;
}

// From the range that is reserved for benchmarks.
export const SERVER = '198.18.1.2';
const CLIENT = '198.18.2.2';
const ROUTER = { toServer: '198.18.1.1', toClient: '198.18.2.1' };

/** The part of a full Ethernet frame that TCP can fill. */
export const PAYLOAD_SHARE = 1448 / 1514;

const macOf = (address: string) => `02:00:00:00:0${address.split('.').slice(2).join(':0')}`;

/** The other end's hardware address is fixed, so that a lost or queued ARP packet stalls nothing. */
const configure = (device: string, address: string, otherEnd: string) => `
  ip link set ${device} address ${macOf(address)} up
  ip address add ${address}/24 dev ${device}
  ip neighbour replace ${otherEnd} lladdr ${macOf(otherEnd)} dev ${device}`;

/** VDE's wirefilter delays and drops packets between two taps. Unlike netem, it needs no kernel module. */
async function layCable(host: Namespace, hub: string, { roundTripMs, lossPercent = 0 }: LinkShape) {
  for (const tap of ['uplink', 'wan'])
    host.run(`ip tuntap add ${tap} mode tap; ip link set ${tap} txqueuelen 10000 up`);
  host.start('vde_switch', '--hub', '--tap', 'wan', '--sock', hub);
  await waitFor('vde_switch to listen', () => existsSync(join(hub, 'ctl')));
  host.start('wirefilter', '-v', `${hub}:tap://uplink`, '-d', `${roundTripMs / 2}`, '-l', `${lossPercent}`);
  await waitFor('both taps to be attached', () => host.run('ip link').match(/LOWER_UP/g)?.length === 2);
}

export async function startShapedLink(shape: LinkShape) {
  const [server, router, client] = [await makeNamespace(), await makeNamespace(), await makeNamespace()];
  const folder = makeTempFolder();
  async function close() {
    await Promise.all([server, router, client].map((host) => host.close()));
    removeFolder(folder);
  }
  try {
    await layCable(server, join(folder, 'hub'), shape);
    server.run(`
      ip link set wan netns ${router.pid}
      ${configure('uplink', SERVER, ROUTER.toServer)}
      ip route add default via ${ROUTER.toServer} congctl cubic`);
    router.run(`
      ip link add lan type veth peer name eth0 netns ${client.pid}
      ${configure('wan', ROUTER.toServer, SERVER)}
      ${configure('lan', ROUTER.toClient, CLIENT)}
      echo 1 > /proc/sys/net/ipv4/ip_forward
      tc qdisc add dev lan root tbf rate ${shape.megabits}mbit burst 32k latency ${shape.queueMs}ms`);
    client.run(`
      ${configure('eth0', CLIENT, ROUTER.toClient)}
      ip route add default via ${ROUTER.toClient}
      ping -n -c 1 -i 0.2 -w 10 ${SERVER}`);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    server,
    client,
    close,
    /** While it is down, packets vanish and neither end is told. */
    setDown(isDown: boolean) {
      for (const host of [SERVER, CLIENT]) router.run(`ip route ${isDown ? 'add' : 'delete'} blackhole ${host}`);
    },
    /** What has reached the client, less the headers of full packets. */
    carried: () => Number(/eth0:\s*(\d+)/.exec(client.read('dev'))[1]) * PAYLOAD_SHARE,
    /** Every connection that the server accepted, used or not. */
    connections() {
      const [names, values] = server
        .read('snmp')
        .match(/^Tcp:.*/gm)
        .map((line) => line.split(' '));
      return Number(values[names.indexOf('PassiveOpens')]);
    },
  };
}
