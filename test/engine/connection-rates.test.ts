import { expect, test } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { Connection } from '../../main/engine/file/connections/connection.ts';
import { ConnectionRates } from '../../main/engine/file/connections/connection-rates.ts';
import { Ledger } from '../../main/engine/file/ledger/ledger.ts';

const GOOD = MiB;
const CRAWL = KiB;
const slot = { gate: { answered() {} } };

/** Which of two connections that race for a range are to be replaced, beside a third that shows the usual rate. */
function laggardsInRace(rates: { challenged: number; challenger: number }) {
  const ledger = new Ledger(100 * MiB);
  const challenged = ledger.lend();
  const leases = { usual: ledger.split(challenged, 50 * MiB), challenged, challenger: ledger.race(challenged) };
  const names = new Map(Object.entries(leases).map(([name, lease]) => [new Connection({}, lease, slot, 0), name]));
  const pace = new ConnectionRates(new Set(names.keys()));
  for (const connection of names.keys()) connection.answered(0);
  for (let now = 25; now <= 1000; now += 25) {
    for (const [connection, name] of names) connection.delivered((rates[name] ?? GOOD) / 40, now);
    pace.update(now);
  }
  return pace.laggards(1000).map((connection) => names.get(connection));
}

test.for([
  [{ challenged: CRAWL, challenger: GOOD }, []],
  [{ challenged: GOOD, challenger: CRAWL }, []],
  [{ challenged: CRAWL, challenger: CRAWL }, ['challenged', 'challenger']],
  [{ challenged: CRAWL, challenger: 0 }, ['challenged', 'challenger']],
])('in a race at %j bytes a second, %j are replaced', ([rates, replaced]) => {
  expect(laggardsInRace(rates)).toEqual(replaced);
});

test('the last connection is known to be slow although the fast ones ended too soon to be measured', () => {
  const ledger = new Ledger(MiB);
  const slow = new Connection({}, ledger.lend(), slot, 0);
  const fast = new Connection({}, ledger.split(slow.lease, 12 * KiB), slot, 0);
  const pace = new ConnectionRates(new Set([slow]));
  for (const connection of [slow, fast]) connection.answered(10);
  fast.delivered(fast.remaining, 20);
  pace.noteEnded(fast, 20);
  for (let now = 25; now <= 1000; now += 25) {
    slow.delivered(CRAWL / 40, now);
    pace.update(now);
  }
  expect(pace.laggards(1000)).toEqual([slow]);
});

test.for([
  { pauseMs: 500, replaced: 0 },
  { pauseMs: 2500, replaced: 1 },
])('on a slow link, a pause of $pauseMs ms gets $replaced replaced', ({ pauseMs, replaced }) => {
  const ledger = new Ledger(10 * MiB);
  const pausing = new Connection({}, ledger.lend(), slot, 0);
  const steady = new Connection({}, ledger.split(pausing.lease, 5 * MiB), slot, 0);
  const pace = new ConnectionRates(new Set([pausing, steady]));
  for (const connection of [pausing, steady]) connection.answered(0);
  for (let now = 25; now <= 5000; now += 25) {
    steady.delivered((32 * KiB) / 40, now);
    if (now <= 5000 - pauseMs) pausing.delivered((32 * KiB) / 40, now);
    pace.update(now);
  }
  expect(pace.laggards(5000)).toHaveLength(replaced);
});
