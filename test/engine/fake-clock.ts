import { setImmediate as nextTurn } from 'node:timers/promises';

/** Time that moves only when told. */
export function fakeClock() {
  let time = 0;
  const sleepers: { at: number; wake(): void }[] = [];
  return {
    now: () => time,
    idle: () => time,
    sleep: (ms: number) => new Promise<void>((wake) => sleepers.push({ at: time + ms, wake })),
    async advance(ms: number) {
      const until = time + ms;
      for (;;) {
        await nextTurn();
        sleepers.sort((a, b) => a.at - b.at);
        if (!(sleepers[0]?.at <= until)) break;
        const { at, wake } = sleepers.shift();
        time = at;
        wake();
      }
      time = until;
    },
  };
}
