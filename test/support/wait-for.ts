import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `check` gives something truthy. The timeout only keeps a broken test from hanging. */
export async function waitFor<Value>(what: string, check: () => Value | Promise<Value>, timeoutMs = 40_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = await check();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}`);
    await sleep(20);
  }
}
