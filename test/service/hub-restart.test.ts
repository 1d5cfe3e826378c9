import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { hubFor } from '../support/hugging-face.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

test('a listing that a restart cuts short goes on at the same commit', async ({ world }) => {
  const hub = await hubFor(world);
  const names = ['a', 'b', 'c', 'd.bin', 'e'];
  const filesOf = (text) => Object.fromEntries(names.map((name) => [name, text + name]));
  hub.commit('main', filesOf('old'));
  hub.server.respond = (request) =>
    request.path.includes('cursor') ? { status: 200, stop: { after: 'request', by: 'silence' } } : hub.respond(request);
  const first = await world.start();
  const id = await first.add(hub.server.url('/org/repo'), { recursive: {} });
  await waitFor('the second page', () => hub.server.requests.some(({ path }) => path.includes('cursor')));
  await first.close();

  hub.commit('main', filesOf('new'));
  hub.server.respond = hub.respond;
  await (await world.start()).until(id, 'completed');
  const dir = join(world.dir, 'repo');
  const saved = readdirSync(dir).map((name) => [name, readFileSync(join(dir, name), 'utf8')]);
  expect(Object.fromEntries(saved)).toEqual(filesOf('old'));
});
