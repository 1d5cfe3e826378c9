import { useEffect, useState } from 'react';
import { type Problem, toProblem } from '../../common/errors.ts';
import { ask, type Status } from '../page-commands.ts';

const POLL_MS = 700;

/** What `read` gives, again after each change to the extension's storage. `read` must keep its identity. */
export function useStored<Value>(read: () => Promise<Value>): Value | undefined {
  const [value, setValue] = useState<Value>();
  useEffect(() => {
    const update = (): void => void read().then(setValue);
    update();
    chrome.storage.onChanged.addListener(update);
    return () => chrome.storage.onChanged.removeListener(update);
  }, [read]);
  return value;
}

export type Connection = Status | { state: 'unreachable'; problem: Problem };

/** Also gives the page the app's theme. */
export function useConnection(): Connection | undefined {
  const [connection, setConnection] = useState<Connection>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isShown = true;
    async function poll(): Promise<void> {
      const next = await ask('status', null).catch(
        (error) => ({ state: 'unreachable', problem: toProblem(error) }) as const,
      );
      if (!isShown) return;
      setConnection(next);
      const theme = next.state === 'running' ? next.theme : undefined;
      document.documentElement.style.colorScheme = theme === 'light' || theme === 'dark' ? theme : '';
      timer = setTimeout(poll, next.state === 'running' ? POLL_MS : 3 * POLL_MS);
    }
    void poll();
    return () => {
      isShown = false;
      clearTimeout(timer);
    };
  }, []);
  return connection;
}

/** Runs what the user asked for, and keeps its problem to show. */
export function useAttempt(): [Problem | undefined, (work: () => Promise<unknown>) => Promise<void>] {
  const [problem, setProblem] = useState<Problem>();
  async function attempt(work: () => Promise<unknown>): Promise<void> {
    setProblem(undefined);
    try {
      await work();
    } catch (error) {
      setProblem(toProblem(error));
    }
  }
  return [problem, attempt];
}
