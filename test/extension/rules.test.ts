import { expect, test } from 'vitest';
import { PRIVATE_WINDOW, refusalOf } from '../../extension/background/rules.ts';
import { parseMebibytes, parseServer, parseSites, parseTypes } from '../../extension/options/parse.ts';
import { DEFAULT_OPTIONS } from '../../extension/stored-options.ts';

const url = 'https://cdn.example.com/a.tar.gz';
const download = { url, chain: ['https://example.org/get', url], method: 'GET', startedAt: 0, isPrivate: false };
const reason = (change = {}, options = {}) =>
  refusalOf({ ...download, ...change }, { ...DEFAULT_OPTIONS, ...options }, [])?.reason;

test('downloads are offered from exactly 1 MiB, and never from a private window or an unseen request', () => {
  expect(reason({ size: 1_048_576 })).toBeUndefined();
  expect(reason({ size: 1_048_575 })?.message).toMatch(/smaller/);
  expect(reason({ isPrivate: true })).toBe(PRIVATE_WINDOW);
  expect(reason({ method: undefined })?.message).toMatch(/did not show/);
});

test('sites match whole labels anywhere on the way, and types match whole endings', () => {
  for (const site of ['example.com', 'example.org'])
    expect(reason({}, { skippedSites: [site] })?.message).toContain(site);
  expect(reason({}, { skippedSites: ['ample.com'], skippedTypes: ['z'], onlyTypes: ['tar.gz'] })).toBeUndefined();
  expect(reason({}, { onlyTypes: ['iso'] })?.message).toMatch(/type of file/);
});

test('options are read as people type them, and the rest is refused', () => {
  expect(parseMebibytes(' 0,5')).toBe(524_288);
  expect(parseTypes('*.ZIP, .tar.gz zip')).toEqual(['zip', 'tar.gz']);
  expect(parseSites('https://Example.com/page, *.example.org')).toEqual(['example.com', 'example.org']);
  expect(parseServer('nas.local:6800/', ' token ')).toEqual({ address: 'http://nas.local:6800', token: 'token' });
  expect(() => parseMebibytes('-1')).toThrow(/number of MiB/);
  expect(() => parseTypes('video/mp4')).toThrow(/not a file ending/);
  expect(() => parseSites('http://')).toThrow(/not a site/);
  expect(() => parseServer('ftp://nas', 'token')).toThrow(/address/);
});
