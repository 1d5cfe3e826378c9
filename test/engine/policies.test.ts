import { describe, expect, test } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { Engine } from '../../main/engine/engine.ts';
import { bytesToLeave } from '../../main/engine/file/connections/work-stealing.ts';
import { extentOf } from '../../main/engine/transports/http/extent.ts';
import { mayCarryCredentials } from '../../main/net/credentials/scope.ts';
import { proxyFromPac } from '../../main/net/proxy.ts';
import { RetryableError, SilenceError } from '../../main/net/retry/retryable-error.ts';
import { nextTry } from '../../main/net/retry/rules.ts';

describe('retries', () => {
  const outage = new RetryableError('network', 'network', msg`Away.`);
  const streak = {
    failures: 1,
    elapsedMs: 0,
    refusedMs: 0,
    hasWorked: true,
    isOnline: true,
    giveUpMs: Infinity,
    longestSilenceMs: 300_000,
  };

  test('back off with jitter, up to a bound', () => {
    const waits = (random) => [1, 2, 3, 50].map((failures) => nextTry(outage, { ...streak, failures }, () => random));
    expect(waits(1)).toEqual([250, 500, 1000, 3000]);
    expect(waits(0)).toEqual([150, 300, 600, 1800]);
  });

  test('wait out an outage of days unless told to give up', () => {
    const days = { ...streak, failures: 9000, elapsedMs: 3 * 86_400_000 };
    expect(nextTry(outage, days, () => 1)).toBe(15_000);
    expect(nextTry(outage, { ...days, giveUpMs: 60_000 })).toMatchObject({
      message: expect.stringMatching(/Gave up after 1 min/),
    });
  });

  test('give a host that has never answered its five minutes', () => {
    const silent = new SilenceError('No answer.', 10_000);
    const never = { ...streak, hasWorked: false, failures: 9 };
    expect(nextTry(silent, { ...never, elapsedMs: 299_000 })).toBeTypeOf('number');
    expect(nextTry(silent, { ...never, elapsedMs: 300_000 })).toMatchObject({ code: 'network' });
    expect(new Engine().longestSilenceMs).toBe(300_000);
  });

  test('give up on a host that was never reached, unless this computer is offline', () => {
    const never = { ...streak, hasWorked: false, failures: 6, elapsedMs: 10_000 };
    expect(nextTry(outage, never)).toMatchObject({ code: 'network' });
    expect(nextTry(outage, { ...never, isOnline: false })).toBeTypeOf('number');
  });
});

describe('an idle connection', () => {
  const thief = { rate: MiB, delayMs: 100 };

  test('takes so much that both end together', () => {
    const kept = bytesToLeave({ remaining: 10 * MiB, rate: MiB / 4, delayMs: 0 }, thief);
    expect(kept / (MiB / 4)).toBeCloseTo(0.1 + (10 * MiB - kept) / MiB);
  });

  test('races a stalled one', () => expect(bytesToLeave({ remaining: KiB, rate: 0, delayMs: 0 }, thief)).toBe(0));

  test('leaves alone one that ends before help could come', () => {
    expect(bytesToLeave({ remaining: 120 * KiB, rate: MiB, delayMs: 0 }, thief)).toBeUndefined();
  });
});

test.for([
  [206, { 'content-range': 'bytes 5-9/20', 'content-length': '5' }, { start: 5, end: 10, size: 20, isRange: true }],
  [206, { 'content-range': 'bytes 5-9/20', 'content-length': '20' }, undefined],
  [206, { 'content-range': 'bytes 5-20/20' }, undefined],
  [206, { 'content-range': 'bytes 0-9/*' }, { start: 0, end: 10, size: null, isRange: true }],
  [200, { 'content-range': 'bytes 0-9/20', 'content-length': '10' }, undefined],
  [416, { 'content-range': 'bytes */0' }, { start: 0, end: 0, size: 0, isRange: false }],
])('status %i with %j proves %j', ([status, headers, extent]) => expect(extentOf(status, headers)).toEqual(extent));

test.for([
  ['http://a.test/', 'https://a.test/', true],
  ['https://a.test/', 'http://a.test/', false],
  ['https://a.test/', 'https://cdn.a.test/', false],
  ['https://a.test/', 'https://a.test:8443/', false],
])('credentials from %s to %s: %s', ([home, target, may]) => {
  expect(mayCarryCredentials(new URL(home), new URL(target))).toBe(may);
});

test.for([
  ['DIRECT', ''],
  ['DIRECT; PROXY p:1', ''],
  ['PROXY p:8080; DIRECT', 'http://p:8080'],
  ['SOCKS5 p:1080', 'socks5h://p:1080'],
])('the system proxy answer %s means %j', ([answer, url]) => expect(proxyFromPac(answer)).toBe(url));
