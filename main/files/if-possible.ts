/** Undefined if `work` throws. For journals, whose failure must not stop a download. */
export function ifPossible<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
