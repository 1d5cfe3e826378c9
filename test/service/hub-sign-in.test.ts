import { expect } from 'vitest';
import { HUB_TOKEN, hubFor } from '../support/hugging-face.ts';
import { test } from './service-test.ts';

test("a gated file takes its token from the row's sign-in, and no reply shows it", async ({ world }) => {
  const hub = await hubFor(world);
  hub.commit('main', { 'model.bin': 'weights' });
  hub.access = 'gated';
  const app = await world.start();
  const id = await app.add(hub.server.url('/org/repo/blob/main/model.bin'));
  const { site } = (await app.until(id, 'failed')).problem.remedy;
  await expect(app.call('signInToSite', { site, user: '', password: 'hf_wrong' })).rejects.toThrow(/refused/);
  await app.call('signInToSite', { site, user: '', password: HUB_TOKEN });
  await app.until(id, 'completed');
  const replies = [await app.call('details', { id }), await app.call('credentials'), hub.storage.requests];
  expect(JSON.stringify(replies)).not.toContain(HUB_TOKEN);
});
