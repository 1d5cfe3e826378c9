export const DONE_ACTIONS = ['nothing', 'quit', 'sleep', 'shutDown'] as const;
export type DoneAction = (typeof DONE_ACTIONS)[number];

export interface WhenDoneState {
  /** The choice for this once, or else what the `quitWhenDone` setting says. */
  action: DoneAction;
  /** When it will be carried out, while the countdown runs. */
  dueAt: number | null;
}
