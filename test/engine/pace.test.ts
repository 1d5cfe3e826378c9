import { expect, test } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { Ledger } from '../../main/engine/ledger/ledger.ts';
import { Connection } from '../../main/engine/transfer/connection.ts';
import { Pace } from '../../main/engine/transfer/pace.ts';

const GOOD = MiB;
const CRAWL = KiB;

/** Which of two connections that race for a range are to be replaced, beside a third that shows the usual rate. */
function laggardsInRace(rates: { challenged: number; challenger: number }) {
  const ledger = new Ledger(100 * MiB);
  const challenged = ledger.lend();
  const leases = { usual: ledger.split(challenged, 50 * MiB), challenged, challenger: ledger.race(challenged) };
  const slot = { gate: { answered() {} } };
  const names = new Map(Object.entries(leases).map(([name, lease]) => [new Connection({}, lease, slot, 0), name]));
  const pace = new Pace(new Set(names.keys()));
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
