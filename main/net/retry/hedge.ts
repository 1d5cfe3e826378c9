const NOTICEABLE_MS = 3000;
/** One shared reason, because the default builds a stack trace for every abort. */
const LOST = new Error('Another request was answered first');

export interface Hedging<Value> {
  signal: AbortSignal;
  /** How long the first request waits before a spare is sent. Each later spare waits twice as long. */
  afterMs: number;
  /** The wait has become long enough to tell the user. */
  onSlow(): void;
  /** Lets go of an answer that came second. */
  discard(value: Value): void;
}

/**
 * Makes a hedged request. A slow server and a lost connection look alike, so while the first request has no answer a
 * spare is sent beside it, and the first to succeed is the result. The first request is never dropped for a spare's
 * failure: the link may work only once.
 */
export function hedged<Value>(
  attempt: (signal: AbortSignal, isSpare: boolean) => Promise<Value>,
  { signal, afterMs, onSlow, discard }: Hedging<Value>,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    const pending = new Set<AbortController>();
    let spare: AbortController | undefined;
    let isSettled = false;
    const notice = setTimeout(onSlow, NOTICEABLE_MS);
    let timer = setTimeout(sendSpare, afterMs, afterMs);

    function settle(): void {
      isSettled = true;
      clearTimeout(notice);
      clearTimeout(timer);
      for (const stop of pending) stop.abort(LOST);
    }

    function send(isSpare: boolean): AbortController {
      const stop = new AbortController();
      pending.add(stop);
      attempt(AbortSignal.any([signal, stop.signal]), isSpare).then(
        (value) => {
          pending.delete(stop);
          if (isSettled || stop.signal.aborted) return discard(value);
          settle();
          resolve(value);
        },
        (error: unknown) => {
          if (isSpare || isSettled) return;
          settle();
          reject(error);
        },
      );
      return stop;
    }

    function sendSpare(waitedMs: number): void {
      spare?.abort(LOST);
      spare = send(true);
      timer = setTimeout(sendSpare, waitedMs * 2, waitedMs * 2);
    }

    send(false);
  });
}
