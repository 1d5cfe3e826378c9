// The service's own thread. In Electron's main thread the engine is three times slower, and holds up the window.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { toOutcome, unwrap } from '../../../common/errors.ts';
import { openService } from '../open-service.ts';
import type { Service } from '../service.ts';
import { connect, type OwnerSide, type ThreadOptions, type ThreadSide } from './channel.ts';

let service: Service;
let wasOnline = true;

/** Answers with what was true a moment ago. The engine asks after every failure, and acts only on a later one. */
function isOnline(): boolean {
  void owner.isOnline().then((online) => {
    wasOnline = online;
  });
  return wasOnline;
}

function open({ canEncrypt, ...folders }: ThreadOptions): Promise<Service> {
  const cipher = {
    encrypt: async (text: string) => Buffer.from(await owner.encrypt(text)),
    decrypt: (data: Buffer) => owner.decrypt(new Uint8Array(data)),
  };
  return openService({
    ...folders,
    writeStore: async (name, content) => unwrap(await owner.writeStore(name, content)),
    cipher: canEncrypt ? cipher : { decrypt: cipher.decrypt },
    systemProxy: (url) => owner.systemProxy(url),
    isOnline,
    log: (line) => void owner.log.asEvent(line),
  });
}

const owner = connect<OwnerSide, ThreadSide>(parentPort as MessagePort, {
  open: (options) =>
    toOutcome(async () => {
      service = await open(options);
      service.subscribe((event) => void owner.event.asEvent(event));
      return { settings: service.settings(), totals: service.totals() };
    }),
  call: (name, input) => toOutcome<unknown>(() => service.handlers[name](input as never)),
  pathOf: (id) => toOutcome(() => service.pathOf(id)),
  stream: (name, input) => toOutcome<unknown>(() => service.streams[name](input as never)),
  localDownloadDir: () => service.localDownloadDir(),
  notify: (message) => service.notify(message),
  save: () => toOutcome(() => service.save()),
  close: () => toOutcome(() => service.close()),
});
