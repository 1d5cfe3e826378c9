import { expect } from 'vitest';
import { assertExit, assertSaved, eventsOf } from '../support/outcomes.ts';
import { routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

const ESCAPE = '\x1b';

test('--json prints only events, from started to the summary', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const result = await rig.get([server.url(), '--connections', '1']);
  const { events } = result;
  expect(events).toHaveLength(result.stdout.trimEnd().split('\n').length);
  expect(events[0]).toMatchObject({ event: 'started', url: server.url() });
  expect(eventsOf(result, 'completed')).toMatchObject([{ name: 'file.bin', path: rig.path(), size: FILE.size }]);
  expect(events.at(-1)).toEqual({ event: 'summary', completed: 1, failed: 0, paused: 0 });

  const progress = eventsOf(result, 'progress');
  const received = progress.map((event) => Number(event.received));
  expect(received).toEqual(received.toSorted((a, b) => a - b));
  expect(progress.some(({ speed = 0, size }) => speed > 0 && size === FILE.size)).toBe(true);
});

test('off a terminal the output is plain lines, with failures on stderr', async ({ rig }) => {
  const server = await rig.serve(routes({ '/file.bin': serveFile(FILE, PACED) }));
  const result = await rig.sluice(['get', '--dir', rig.dir, server.url(), server.url('/missing.bin')]).done;
  assertExit(result, 1);
  const output = result.stdout + result.stderr;
  expect(output).toContain('file.bin');
  expect(output).not.toContain(ESCAPE);
  expect(output).not.toMatch(/\r|^\s+at /m);
  expect(result.stderr).toContain('missing.bin');
});

test('on a terminal progress is redrawn in place', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const wrap = (command: string[]) => {
    const quoted = command.map((word) => `'${word}'`).join(' ');
    return ['script', '--quiet', '--return', '--command', `stty cols 100 rows 30; ${quoted}`, '/dev/null'];
  };
  const args = ['get', '--dir', rig.dir, '--connections', '1', server.url()];
  const result = await rig.sluice(args, { wrap, env: { TERM: 'xterm' } }).done;
  await assertSaved(rig, result, FILE);
  expect(result.stdout).toContain(`${ESCAPE}[`);
  expect(result.stdout).toMatch(/\d+%.*\/s/);
});

test('--quiet prints nothing on success', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const result = await rig.sluice(['get', '--quiet', '--dir', rig.dir, server.url()]).done;
  await assertSaved(rig, result, SMALL_FILE);
  expect(result.stdout + result.stderr).toBe('');
});

test('a reader that goes away causes no stack trace', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const run = rig.start([server.url()]);
  await waitFor('the first event', () => run.events.length > 0);
  run.child.stdout?.destroy();
  expect((await run.done).stderr).not.toMatch(/^\s+at /m);
});
