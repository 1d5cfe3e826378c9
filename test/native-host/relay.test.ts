import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_REPLY_BYTES, MAX_REQUEST_BYTES } from '../../common/extension.ts';
import { connectToApp, listenForHosts } from '../../main/native-host/channel.ts';
import { readFrames, toFrame } from '../../main/native-host/frames.ts';
import { replyFrame } from '../../main/native-host/messages.ts';
import { relay } from '../../main/native-host/relay.ts';
import { SEEDED } from '../support/properties.ts';
import { waitFor } from '../support/wait-for.ts';

const request = (id, command, input = {}) => toFrame(JSON.stringify({ id, command, input }));
const channelFile = (profile) => join(profile, 'browser', 'channel.json');

function newProfile() {
  const dir = mkdtempSync(join(tmpdir(), 'sluice-host-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  return dir;
}

/** Answers with the command's name, and hangs up on `cancel`. */
async function listen(profile) {
  const stop = await listenForHosts(profile, async ({ socket, frames }) => {
    try {
      for await (const frame of frames) {
        const { id, command } = JSON.parse(String(frame.body));
        if (command === 'cancel') return;
        socket.write(replyFrame(id, { ok: true, data: command }));
      }
    } catch {}
  });
  onTestFinished(stop);
}

/** Gives each ID with its result or error code. */
async function exchange(profileDir, frames, startApp = (fail) => fail()) {
  const input = new PassThrough();
  const replies = [];
  const write = (frame) => void replies.push(JSON.parse(String(frame.subarray(4))));
  const running = relay({ profileDir, input, write, startApp });
  for (const frame of frames) input.write(frame);
  await waitFor('the replies', () => replies.length === frames.length);
  input.end();
  await running;
  return replies.map(({ id, outcome }) => [id, outcome.ok ? outcome.data : outcome.error.code]);
}

test('frames are read alike however they are cut, and an oversized one is skipped', async () => {
  const bodies = fc.array(fc.uint8Array({ maxLength: 200, size: 'max' }));
  const property = fc.asyncProperty(bodies, fc.integer({ min: 1, max: 300 }), async (sent, step) => {
    const bytes = Buffer.concat(sent.map((body) => toFrame(Buffer.from(body))));
    const chunks = [];
    for (let at = 0; at < bytes.length; at += step) chunks.push(bytes.subarray(at, at + step));
    const read = [];
    for await (const { body, isOversized } of readFrames(chunks, 100)) read.push(isOversized || body.toString('hex'));
    expect(read).toEqual(sent.map((body) => body.length > 100 || Buffer.from(body).toString('hex')));
  });
  await fc.assert(property, SEEDED);
});

test('every malformed request is refused, and the next good one is answered', async () => {
  const profile = newProfile();
  await listen(profile);
  const malformed = fc.oneof(
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.json(),
    fc.record({ id: fc.jsonValue(), command: fc.jsonValue() }).map((value) => JSON.stringify(value)),
  );
  const bad = fc.sample(malformed, SEEDED).map((body) => toFrame(body));
  const replies = await exchange(profile, [...bad, request(1, 'list')]);
  expect(replies.pop()).toEqual([1, 'list']);
  expect(new Set(replies.map(([, code]) => code))).toEqual(new Set(['invalid-input']));
});

test('a request or reply past its limit gets an error under its own ID', async () => {
  const profile = newProfile();
  await listen(profile);
  const huge = request(7, 'pause', { ids: ['x'.repeat(MAX_REQUEST_BYTES)] });
  expect(Object.fromEntries(await exchange(profile, [huge, request(8, 'list')]))).toEqual({
    7: 'limit-exceeded',
    8: 'list',
  });
  const reply = replyFrame(9, { ok: true, data: 'x'.repeat(MAX_REPLY_BYTES) });
  expect(JSON.parse(String(reply.subarray(4)))).toMatchObject({
    id: 9,
    outcome: { error: { code: 'limit-exceeded' } },
  });
});

test('requests share one start of the app, and fail if it does not start or hangs up', async () => {
  const profile = newProfile();
  expect(await exchange(profile, [request(1, 'pause')])).toEqual([[1, 'network']]);
  let starts = 0;
  const replies = await exchange(profile, [request(1, 'pause'), request(2, 'resume')], () => {
    starts++;
    void listen(profile);
  });
  expect([starts, Object.fromEntries(replies)]).toEqual([1, { 1: 'pause', 2: 'resume' }]);
  expect(await exchange(profile, [request(3, 'cancel')])).toEqual([[3, 'network']]);
});

test('a profile with a long path gets a private socket, and each end needs its secret', async () => {
  const profile = join(newProfile(), 'long'.repeat(40));
  await listen(profile);
  expect(await exchange(profile, [request(1, 'list')])).toEqual([[1, 'list']]);
  const channel = JSON.parse(readFileSync(channelFile(profile), 'utf8'));
  if (process.platform !== 'win32') expect(statSync(dirname(channel.address)).mode & 0o777).toBe(0o700);

  const socket = connect(channel.address).resume();
  socket.write(request(1, 'list'));
  await once(socket, 'close');
  expect(socket.bytesRead).toBe(0);
  writeFileSync(channelFile(profile), JSON.stringify({ ...channel, appSecret: 'of an earlier run' }));
  expect(await connectToApp(profile)).toBeUndefined();
});
