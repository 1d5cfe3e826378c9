import { once } from 'node:events';
import fc from 'fast-check';
import { expect } from 'vitest';
import WebSocket from 'ws';
import { ROUTES } from '../../common/api.ts';
import { MAX_API_BODY_BYTES, MAX_JSON_DEPTH, MAX_RPC_BODY_BYTES } from '../../common/limits.ts';
import { SEEDED } from '../support/properties.ts';
import { test } from '../support/rig-test.ts';
import { TOKEN } from '../support/serve.ts';
import { serve } from './serve-rig.ts';

const RUNS = { ...SEEDED, numRuns: 150 };
const GID = '00000000000000aa';
const LINK = 'http://127.0.0.1:1/a';
const NAMES = 'id ids links url dir out name header headers split gid text methodName params toString __proto__';

// No text has a dot or a colon, so none can be read as a link to another host.
const text = fc.string({ unit: fc.constantFrom(...'a1 "\\[{%/\n\0é😀', '\ud800') });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.constantFrom(null, true, GID, LINK, 0, 1, -1, 1e308)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...NAMES.split(' ')), tie('value'), { maxKeys: 3 }),
  ),
}));
const nest = (depth, [open, close] = ['[', ']']) => `${open.repeat(depth)}1${close.repeat(depth)}`;
const json = fc.oneof(
  { weight: 5, arbitrary: value.map((one) => JSON.stringify(one)) },
  fc
    .tuple(
      fc.constantFrom(MAX_JSON_DEPTH - 3, MAX_JSON_DEPTH, 5000, 50_000),
      fc.constantFrom(['[', ']'], ['{"a":', '}']),
    )
    .map(([depth, brackets]) => nest(depth, brackets)),
);
const damaged = (whole, limit) =>
  fc.oneof(
    { weight: 40, arbitrary: whole },
    { weight: 6, arbitrary: fc.tuple(whole, fc.nat(200)).map(([one, length]) => one.slice(0, length)) },
    { weight: 3, arbitrary: fc.uint8Array() },
    fc.constant(' '.repeat(limit + 1)),
  );

async function rpcMessages(url) {
  const listing = await fetch(`${url}/jsonrpc?method=system.listMethods&id=1`);
  const call = fc
    .tuple(
      fc.constantFrom(...(await listing.json()).result),
      fc.oneof(fc.constant('1'), json),
      fc.constantFrom([], [`"token:${TOKEN}"`]),
      fc.constantFrom([], [`"${GID}"`], [`["${LINK}"]`]),
      fc.array(json, { maxLength: 3 }),
    )
    .map(([method, id, ...params]) => `{"method":"${method}","id":${id},"params":[${params.flat()}]}`);
  const batch = fc.array(fc.oneof(call, json), { maxLength: 3 }).map((calls) => `[${calls}]`);
  return damaged(fc.oneof({ weight: 4, arbitrary: call }, batch, json), MAX_RPC_BODY_BYTES);
}

/** A refusal for size may close the connection before its reply can be read. */
async function expectAnswer(url, init, isOversized) {
  const response = await fetch(url, init).catch((error) => {
    if (!isOversized) throw error;
  });
  if (!response) return;
  expect(response.status).toBeLessThan(500);
  expect(await response.text().catch(() => '')).not.toContain('Something unexpected');
}

test.for(['REST', 'POST', 'GET', 'a WebSocket'])('no message by %s ends the server', async (way, { rig }) => {
  const { url, api, call } = await serve(rig);
  await call('addUri', [LINK], { gid: GID, pause: 'true' });
  const messages = await rpcMessages(url);
  // Signing in would wait for a browser.
  const routes = ROUTES.filter(({ command }) => !/SignIn/.test(command));
  const properties = {
    REST: fc.asyncProperty(
      fc.constantFrom(...routes, { method: 'POST', path: '/login' }),
      damaged(json, MAX_API_BODY_BYTES),
      fc.constantFrom({}, { authorization: `Bearer ${TOKEN}` }),
      ({ method, path }, body, token) => {
        const target = `${url}/api/v1${path.replace(/:\w+/, GID)}`;
        const headers = { 'content-type': 'application/json', ...token };
        return method === 'GET'
          ? expectAnswer(
              `${target}?status=${Buffer.from(body).subarray(0, 200).toString('hex').replace(/../g, '%$&')}`,
              { headers },
              false,
            )
          : expectAnswer(target, { method, headers, body }, body.length > 4096);
      },
    ),
    POST: fc.asyncProperty(messages, (body) =>
      expectAnswer(`${url}/jsonrpc`, { method: 'POST', body }, body.length > MAX_RPC_BODY_BYTES),
    ),
    GET: fc.asyncProperty(messages, fc.constantFrom('', 'method=aria2.addUri&id=%&', 'jsoncallback=(&'), (body, more) =>
      expectAnswer(`${url}/jsonrpc?${more}params=${Buffer.from(body).toString('base64')}`, {}, body.length > 10_000),
    ),
    'a WebSocket': fc.asyncProperty(messages, async (message) => {
      const socket = new WebSocket(`${url}/jsonrpc`, { origin: 'http://page.test' }).on('error', () => {});
      await once(socket, 'open');
      socket.send(message);
      const answer = await new Promise((resolve) => socket.once('message', resolve).once('close', () => resolve(null)));
      socket.terminate();
      expect(answer === null).toBe(message.length > MAX_RPC_BODY_BYTES);
      expect(String(answer)).not.toContain('Something unexpected');
    }),
  };
  await fc.assert(properties[way], RUNS);
  expect((await api('GET', '/downloads')).status).toBe(200);
});

test('the nesting limit is named, and brackets in strings do not count', async ({ rig }) => {
  const { url, api } = await serve(rig);
  const ask = async (id) =>
    (await fetch(`${url}/jsonrpc`, { method: 'POST', body: `{"method":"system.listMethods","id":${id}}` })).json();
  expect(await ask(nest(MAX_JSON_DEPTH - 1))).toHaveProperty('result');
  expect(await ask(JSON.stringify(`\\"${nest(100)}`))).toHaveProperty('result');
  expect((await ask(nest(MAX_JSON_DEPTH))).error.message).toMatch(/32 levels/);
  const { status, body } = await api('POST', '/downloads', JSON.parse(nest(MAX_JSON_DEPTH + 1)));
  expect([status, body.error.message]).toEqual([413, expect.stringMatching(/32 levels/)]);
});
