import { expect, vi } from 'vitest';
import { contentOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

// In a file of its own, because it moves the date.
test('the timer leaves a file that was just played, and an archive that could not be extracted', async ({
  world,
  onTestFinished,
}) => {
  const [app, server] = [await world.start(), await world.serve(serveFile(contentOf('hello')))];
  const links = ['/film.mp4', '/damaged.zip', '/plain.txt'].map((path) => server.url(path));
  const { ids } = await app.call('add', { links, extract: {} });
  const [film, archive, plain] = ids;
  for (const id of ids) await app.until(id, 'completed');
  await app.until(archive, ({ extraction }) => extraction?.status === 'failed');
  const { url } = await app.call('playAddress', { id: film });
  expect(await (await fetch(url)).text()).toBe('hello');

  onTestFinished(() => void vi.useRealTimers());
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 120_000, shouldAdvanceTime: true });
  await app.call('updateSettings', { clearFinishedMinutes: 1 });
  await waitFor('an entry to go', async () => (await app.rows()).every(({ id }) => id !== plain));
  expect((await app.rows()).map(({ id }) => id)).toEqual([film, archive]);
  expect(await (await fetch(url)).text()).toBe('hello');
});
