import { expect, test } from 'vitest';
import { drawTrayPicture } from '../../main/desktop/tray/tray-picture.ts';
import { trayState, trayTooltip } from '../../main/desktop/tray/tray-state.ts';

const totals = (some) => ({ running: 0, queued: 0, paused: 0, speed: 0, progress: null, ...some });
const download = (some) => ({ name: 'a.iso', status: 'active', size: 1000, received: 250, speed: 2048, ...some });

test('lists running downloads with percent and speed', () => {
  const running = [download(), download({ name: 'live.ts', size: null }), download({ status: 'waiting' })];
  expect(trayState(running, totals({ running: 3, queued: 2, speed: 4096, progress: 0.25 }))).toEqual({
    picture: { kind: 'active', progress: 0.25 },
    summary: '3 downloading, 2 queued · 25% · 4.00 KiB/s',
    lines: ['a.iso · 25% · 2.00 KiB/s', 'live.ts · 250 B · 2.00 KiB/s', 'a.iso · 25% · waiting'],
    canPauseAll: true,
    canResumeAll: false,
  });
});

test('offers only to resume when everything is paused', () => {
  expect(trayState([], totals({ paused: 1 }))).toMatchObject({
    picture: { kind: 'idle' },
    summary: '1 download paused',
    canPauseAll: false,
    canResumeAll: true,
  });
});

test('does not look idle while a finished file is extracted', () => {
  expect(trayState([], totals({ followUps: 1 })).summary).toBe('Processing 1 finished file');
});

test('keeps a long or hostile name to one short line, with its ending', () => {
  const [line] = trayState([download({ name: `a\n\u202eb${'😀'.repeat(90)}.part07.rar` })], totals()).lines;
  expect(line).toMatch(/^a {2}b😀{14}…😀{6}\.part07\.rar · 25%/u);
});

test('counts the downloads that do not fit, and cuts a tooltip between lines', () => {
  const state = trayState(Array.from({ length: 20 }, download), totals({ running: 20 }));
  expect(state.lines.slice(4)).toEqual(['a.iso · 25% · 2.00 KiB/s', 'and 15 more']);
  expect(trayTooltip(state, 70)).toBe('Sluice: 20 downloading · 0 B/s\na.iso · 25% · 2.00 KiB/s');
});

test('lights the ring in proportion to progress', () => {
  const litPixels = (progress) => {
    const pixels = drawTrayPicture({ kind: 'active', progress }, 96);
    return pixels.filter((green, at) => at % 4 === 1 && green > 165 && pixels[at + 1] < 80).length;
  };
  expect(litPixels(0)).toBe(0);
  expect(litPixels(0.25) / litPixels(1)).toBeCloseTo(0.25, 1);
  expect(litPixels(0.75) / litPixels(1)).toBeCloseTo(0.75, 1);
});
