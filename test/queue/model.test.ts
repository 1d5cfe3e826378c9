import { existsSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { test } from '../service/service-test.ts';
import { hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { seededRandom } from '../support/random.ts';
import { serveFile } from '../support/reply.ts';
import { waitFor } from '../support/wait-for.ts';

const ROUNDS = Number(process.env.QUEUE_MODEL_ROUNDS ?? 6);
const STEPS = 150;
const contentAt = (path) => seededContent(96 * KiB, path);

/** The model: what each command makes of a status. Besides that, a queued download may complete at any moment. */
const EFFECTS = {
  pause: { queued: 'paused' },
  resume: { paused: 'queued' },
  cancel: { queued: 'cancelled', paused: 'cancelled' },
  retry: { cancelled: 'queued' },
  startNow: { paused: 'queued', cancelled: 'queued' },
  remove: { queued: 'removed', paused: 'removed', cancelled: 'removed' },
  move: {},
};

test.for(Array.from({ length: ROUNDS }, (_, seed) => seed))(
  'random overlapping commands end as the model says: seed %i',
  async (seed, { world }) => {
    const random = seededRandom(`queue/${seed}`);
    const respond = (request) => serveFile(contentAt(request.path), { rate: MiB / 2 })(request);
    const servers = [await world.serve(respond), await world.serve(respond)];
    let app = await world.start();
    const names = Array.from({ length: 16 }, (_, index) => `${index}.bin`);
    const { ids } = await app.call('add', { links: names.map((name) => random.pick(servers).url(`/${name}`)) });
    const model = new Map(ids.map((id) => [id, 'queued']));

    const pending = [];
    const send = (name, input) =>
      pending.push(
        app.call(name, input).then(
          () => undefined,
          ({ code }) => code,
        ),
      );
    let lastId = ids[0];
    for (let step = 0; step < STEPS; step++) {
      // Commands for one download in quick succession are the ones that collide.
      const id = random.chance(0.6) ? lastId : random.pick(ids);
      lastId = id;
      const name = random.pick(Object.keys(EFFECTS));
      if (name === 'remove' && random.chance(0.7)) send('updateSettings', { parallel: random.int(1, 5) });
      else {
        send(name, name === 'move' ? { ids: [id], before: null } : { ids: [id] });
        model.set(id, EFFECTS[name][model.get(id)] ?? model.get(id));
      }
      if (random.chance(0.4)) await sleep(random.int(0, 25));
    }
    expect((await Promise.all(pending)).filter((code) => code && code !== 'unknown-download')).toEqual([]);
    await waitFor('the queue to rest', () => app.totals().running + app.totals().queued === 0);

    const rows = await app.rows();
    expect(rows.map(({ id }) => id)).toEqual(ids.filter((id) => model.get(id) !== 'removed'));
    for (const { id, status } of rows) expect([model.get(id), 'completed']).toContain(status);
    await app.close();
    app = await world.start();
    expect(await app.rows()).toEqual(rows);

    await app.call('startNow', { ids: rows.map(({ id }) => id) });
    for (const { id } of rows) await app.until(id, 'completed');
    await app.close();
    // A removed download may have completed first. Nothing else is left, and nothing came twice.
    const files = existsSync(world.dir) ? readdirSync(world.dir) : [];
    expect(names).toEqual(expect.arrayContaining(files));
    expect(files).toEqual(expect.arrayContaining(rows.map(({ name }) => name)));
    for (const name of files) expect(await hashOfFile(`${world.dir}/${name}`)).toBe(hashOf(contentAt(`/${name}`)));
  },
);
