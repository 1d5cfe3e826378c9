import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Content } from './content.ts';
import type { Rig } from './rig.ts';

/** For what vsftpd cannot be made to do. `replies` replaces answers by command, and `end` a transfer's last. */
export async function startScriptedFtp(rig: Rig, file: Content, replies: Record<string, string> = {}, listing = '') {
  const commands: string[] = [];
  async function serve(control: Socket) {
    const passive = createServer();
    await once(passive.listen(0, '127.0.0.1'), 'listening');
    control.once('close', () => passive.close());
    const { port } = passive.address() as AddressInfo;
    const say = (line: string) => control.write(`${line}\r\n`);
    let data: Promise<Socket[]> | undefined;
    let offset = 0;
    const usual = {
      ...{ USER: '331 Password', PASS: '230-Hello\r\n226 is no end\r\n230 In', TYPE: '200 Binary', PWD: '257 "/"' },
      ...{ SIZE: `213 ${file.size}`, MDTM: '213 20010909014640', REST: '350 Go on', CWD: '550 No folder' },
      EPSV: `229 Passive (|||${port}|)`,
      // A loopback address where nothing listens.
      PASV: `227 Passive (127,0,0,2,${port >> 8},${port & 255})`,
    };
    say('220 Ready');
    for await (const line of createInterface({ input: control })) {
      commands.push(line);
      const [verb, argument] = line.split(' ');
      if (verb === 'RETR' || verb === 'MLSD') {
        const [socket] = (await data) ?? [];
        say('150 Sending');
        socket.on('error', () => {}).once('close', () => say(replies.end ?? '226 Done'));
        socket.resume().end(verb === 'MLSD' ? listing : file.read(offset));
        offset = 0;
        continue;
      }
      const reply = replies[verb] ?? usual[verb] ?? '500 Unknown';
      if (/^22[79]/.test(reply)) data = once(passive, 'connection');
      if (reply.startsWith('350')) offset = Number(argument);
      say(reply);
    }
  }
  const server = createServer((control) => void serve(control.on('error', () => {})).catch(() => {}));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  rig.defer(() => server.close());
  return { commands, url: (path = 'file.bin') => `ftp://127.0.0.1:${(server.address() as AddressInfo).port}/${path}` };
}
