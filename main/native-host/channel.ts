// The socket between a native host and the app. A file that only the user can read names it and holds two secrets.
// Each end shows one, since on Windows any user may open a pipe, or take the name that a crashed app has left.
import { randomUUID, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { chmod, mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { MAX_REQUEST_BYTES } from '../../common/extension.ts';
import { type Frame, readFrames, toFrame } from './frames.ts';
import { parseJson } from './messages.ts';

const FORMAT_VERSION = 1;
/** macOS allows 103 and Linux 107. Node cuts a longer path short without a word. */
const MAX_SOCKET_PATH_BYTES = 103;
const HANDSHAKE_TIMEOUT_MS = 10_000;

export interface Connection {
  socket: Socket;
  frames: AsyncGenerator<Frame, void>;
}

export const browserDir = (profileDir: string): string => join(profileDir, 'browser');
const channelFile = (profileDir: string): string => join(browserDir(profileDir), 'channel.json');

/** Closes the socket unless the first frame is the secret. */
async function expectSecret(socket: Socket, secret: string): Promise<Connection | undefined> {
  const timer = setTimeout(() => socket.destroy(), HANDSHAKE_TIMEOUT_MS);
  // Reading the frames reports errors.
  socket.on('error', () => {});
  const frames = readFrames(socket, MAX_REQUEST_BYTES);
  const first = await frames.next().catch(() => undefined);
  clearTimeout(timer);
  const [given, expected] = [first?.value?.body, Buffer.from(secret)];
  if (given?.length === expected.length && timingSafeEqual(given, expected)) return { socket, frames };
  socket.destroy();
}

/** Gives nothing if the app is not running. */
export async function connectToApp(profileDir: string): Promise<Connection | undefined> {
  const { version, address, hostSecret, appSecret } = await readFile(channelFile(profileDir)).then(parseJson, () =>
    Object(),
  );
  if (version !== FORMAT_VERSION || typeof address !== 'string') return;
  const socket = connect({ path: address });
  socket.write(toFrame(String(hostSecret)));
  return expectSecret(socket, String(appSecret));
}

async function chooseAddress(profileDir: string): Promise<{ address: string; leftover?: string }> {
  if (process.platform === 'win32') return { address: `\\\\.\\pipe\\sluice-${randomUUID()}` };
  const address = join(browserDir(profileDir), 'socket');
  if (Buffer.byteLength(address) <= MAX_SOCKET_PATH_BYTES) {
    await rm(address, { force: true });
    return { address };
  }
  const fits = Buffer.byteLength(join(tmpdir(), 'sluice-XXXXXX', 'socket')) <= MAX_SOCKET_PATH_BYTES;
  const leftover = await mkdtemp(join(fits ? tmpdir() : '/tmp', 'sluice-'));
  return { address: join(leftover, 'socket'), leftover };
}

/** For the process that holds the profile. Gives the function that stops listening. */
export async function listenForHosts(
  profileDir: string,
  onConnection: (connection: Connection) => void,
): Promise<() => Promise<void>> {
  const file = channelFile(profileDir);
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await chmod(dirname(file), 0o700);
  const { address, leftover } = await chooseAddress(profileDir);
  const [hostSecret, appSecret] = [randomUUID(), randomUUID()];
  const sockets = new Set<Socket>();
  const server = createServer(async (socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    const connection = await expectSecret(socket, hostSecret);
    if (!connection) return;
    socket.write(toFrame(appSecret));
    onConnection(connection);
  });
  await once(server.listen(address), 'listening');
  // A failure to accept, as when descriptors run out, costs that one connection.
  server.on('error', () => {});
  const text = JSON.stringify({ version: FORMAT_VERSION, address, hostSecret, appSecret });
  await writeFile(`${file}.tmp`, text, { mode: 0o600 });
  await rename(`${file}.tmp`, file);
  return async () => {
    server.close();
    for (const socket of sockets) socket.destroy();
    await rm(file, { force: true });
    if (leftover) await rm(leftover, { recursive: true, force: true });
  };
}
