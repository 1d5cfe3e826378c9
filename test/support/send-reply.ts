import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Reply } from './reply.ts';

const LARGEST_WRITE = 256 * 1024;
const PACED_WRITES_A_SECOND = 20;

function stop(response: ServerResponse, by: NonNullable<Reply['stop']>['by']): void {
  if (by === 'end') response.end();
  if (by === 'close') response.socket?.end();
  if (by === 'reset') response.socket?.resetAndDestroy();
}

function write(response: ServerResponse, chunk: Buffer): Promise<void> {
  return new Promise((resolve) => {
    response.once('close', resolve);
    response.write(chunk, () => {
      response.off('close', resolve);
      resolve();
    });
  });
}

export async function sendReply(response: ServerResponse, reply: Reply, onSent: (bytes: number) => void) {
  if (reply.delayMs) await sleep(reply.delayMs);
  if (reply.stop?.after === 'request') return stop(response, reply.stop.by);

  response.statusCode = reply.status;
  // Node re-encodes a Content-Disposition that comes after Content-Length, so the length goes last.
  const { 'content-length': length, ...others } = reply.headers ?? {};
  for (const [name, value] of Object.entries({ ...others, 'content-length': length })) {
    if (value !== undefined) response.setHeader(name, value);
  }
  if (reply.unframed) {
    response.removeHeader('content-length');
    response.removeHeader('transfer-encoding');
    response.setHeader('connection', 'close');
  }
  if (!reply.body || response.req.method === 'HEAD') return void response.end();
  // Not flushHeaders(), which would send header bytes above 127 as UTF-8.
  await write(response, Buffer.alloc(0));

  const { content, start } = reply.body;
  const end = Math.min(reply.body.end, start + (reply.stop?.after ?? Infinity));
  const step = Math.min(LARGEST_WRITE, Math.ceil((reply.rate ?? Infinity) / PACED_WRITES_A_SECOND));
  let { pause } = reply;
  const began = Date.now();
  for (let at = start; at < end && !response.destroyed; at += step) {
    const early = reply.rate ? began + ((at - start) / reply.rate) * 1000 - Date.now() : 0;
    if (early > 0) await sleep(early);
    if (pause && at - start >= pause.after) {
      await sleep(pause.ms);
      pause = undefined;
    }
    if (response.destroyed) return;
    const chunk = content.read(at, Math.min(at + step, end));
    onSent(chunk.length);
    await write(response, chunk);
  }
  stop(response, reply.stop && end < reply.body.end ? reply.stop.by : 'end');
}
