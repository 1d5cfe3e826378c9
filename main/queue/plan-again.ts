/** A link is not what it seemed: a short link to a provider's file, say, or a playlist. Its download is planned again. */
export class PlanAgain extends Error {}

/** Repeats `work`, which makes a plan and acts on it, for as long as it finds out more about the link. */
export const withReplanning = <Value>(work: () => Promise<Value>): Promise<Value> =>
  work().catch((error: unknown) => {
    if (error instanceof PlanAgain) return withReplanning(work);
    throw error;
  });
