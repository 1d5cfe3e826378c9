/** Settles when the process is asked to stop, which it then does in its own time. */
export function interruption(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      // conf's listeners would kill the process at once. A repeated signal changes nothing, as npm sends a second.
      process.removeAllListeners(signal).on(signal, () => resolve());
    }
  });
}
