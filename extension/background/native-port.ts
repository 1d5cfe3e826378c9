import { SluiceError, unwrap } from '../../common/errors.ts';
import {
  type ExtensionCommandName,
  type ExtensionInput,
  type ExtensionReply,
  type ExtensionRequest,
  type ExtensionResult,
  NATIVE_HOST_NAME,
} from '../../common/extension.ts';
import { msg } from '../../common/message.ts';
import { browserName } from '../browser.ts';

/** An open port keeps the host's process and this script running. */
const IDLE_MS = 20_000;
/** Long enough for the app to start on a slow computer. */
const REPLY_MS = 60_000;

type Outcome = ExtensionReply['outcome'];

const waiting = new Map<number, (outcome: Outcome) => void>();
let port: chrome.runtime.Port | undefined;
let lastId = 0;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

const UNREACHABLE = msg`Sluice cannot be reached. Install it on this computer, and open it once.`;
const SILENT = msg`Sluice did not answer in time.`;

function connect(): chrome.runtime.Port {
  const opened = chrome.runtime.connectNative(NATIVE_HOST_NAME);
  opened.onMessage.addListener(({ id, outcome }: ExtensionReply) => waiting.get(id ?? 0)?.(outcome));
  opened.onDisconnect.addListener(() => {
    const cause = chrome.runtime.lastError;
    if (port !== opened) return;
    port = undefined;
    for (const settle of waiting.values()) {
      settle({ ok: false, error: new SluiceError('network', UNREACHABLE, { cause }) });
    }
  });
  // This is how the app's settings learn of the browser. Nothing waits for the reply.
  opened.postMessage({ id: ++lastId, command: 'hello', input: { browser: browserName(), starts: false } });
  return opened;
}

function disconnectIfIdle(): void {
  if (waiting.size > 0) return;
  port?.disconnect();
  port = undefined;
}

/** Sends a command to the app on this computer. */
export async function callApp<Name extends ExtensionCommandName>(
  command: Name,
  input: ExtensionInput<Name>,
): Promise<ExtensionResult<Name>> {
  port ??= connect();
  const id = ++lastId;
  const promise = new Promise<Outcome>((resolve) => waiting.set(id, resolve));
  const timer = setTimeout(() => waiting.get(id)?.({ ok: false, error: new SluiceError('network', SILENT) }), REPLY_MS);
  try {
    port.postMessage({ id, command, input } satisfies ExtensionRequest<Name>);
    return unwrap(await promise) as ExtensionResult<Name>;
  } finally {
    waiting.delete(id);
    clearTimeout(timer);
    clearTimeout(idleTimer);
    idleTimer = setTimeout(disconnectIfIdle, IDLE_MS);
  }
}
