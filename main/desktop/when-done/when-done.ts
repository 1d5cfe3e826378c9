import { isDeepStrictEqual } from 'node:util';
import type { Totals } from '../../../common/downloads.ts';
import type { DoneAction, WhenDoneState } from '../../../common/when-done.ts';

const COUNTDOWN_MS = 60_000;

export interface WhenDoneParts {
  totals(): Totals;
  alwaysQuits(): boolean;
  /** Settles with false if something could not be saved. */
  save(): Promise<boolean>;
  carryOut(action: Exclude<DoneAction, 'nothing'>): void;
}

/** Decides when to quit, sleep or shut down. A choice holds for one end of the queue, and is never stored. */
export class WhenDone {
  readonly #parts: WhenDoneParts;
  readonly #listeners = new Set<(state: WhenDoneState) => void>();
  #choice: DoneAction | undefined;
  /** The last download has ended, and only programs or extractions remain. */
  #isDone = false;
  #countdown: { dueAt: number; timer: NodeJS.Timeout } | undefined;
  #told: WhenDoneState;

  constructor(parts: WhenDoneParts) {
    this.#parts = parts;
    this.#told = this.state;
  }

  get state(): WhenDoneState {
    return { action: this.#choice ?? this.#usual, dueAt: this.#countdown?.dueAt ?? null };
  }

  get #usual(): DoneAction {
    return this.#parts.alwaysQuits() ? 'quit' : 'nothing';
  }

  subscribe(listener: (state: WhenDoneState) => void): void {
    this.#listeners.add(listener);
  }

  choose(action: DoneAction): void {
    const wasCounting = this.#countdown !== undefined;
    this.#stopCountdown();
    this.#choice = action === this.#usual ? undefined : action;
    this.update(wasCounting || Boolean(this.#parts.totals().followUps));
  }

  /** For every change of the totals or the settings. `hasJustEnded` is true when the queue has run to its end. */
  update(hasJustEnded = false): void {
    const { running, queued, followUps = 0 } = this.#parts.totals();
    const wasCounting = this.#countdown !== undefined;
    if (hasJustEnded || running + queued + followUps > 0) this.#stopCountdown();
    this.#isDone = running + queued === 0 && (this.#isDone || hasJustEnded || (wasCounting && followUps > 0));
    if (this.#isDone && followUps === 0) this.#begin();
    this.#tell();
  }

  /** Ends the countdown early. */
  async now(): Promise<void> {
    const countdown = this.#countdown;
    if (!countdown) return;
    const isSaved = await this.#parts.save();
    // The user or new work may have cancelled it meanwhile.
    if (this.#countdown !== countdown) return;
    const { action } = this.state;
    this.#stopCountdown();
    this.#choice = undefined;
    this.#tell();
    if (isSaved && action !== 'nothing') this.#parts.carryOut(action);
  }

  #begin(): void {
    this.#isDone = false;
    if (this.#choice === 'nothing') this.#choice = undefined;
    else if (this.#choice) {
      this.#countdown = { dueAt: Date.now() + COUNTDOWN_MS, timer: setTimeout(() => this.#expire(), COUNTDOWN_MS) };
    } else if (this.#usual === 'quit') this.#parts.carryOut('quit');
  }

  #expire(): void {
    // The computer slept through the countdown, and whoever woke it must get the chance to cancel.
    if (Date.now() - (this.#countdown?.dueAt ?? 0) > COUNTDOWN_MS) this.update(true);
    else void this.now();
  }

  #stopCountdown(): void {
    clearTimeout(this.#countdown?.timer);
    this.#countdown = undefined;
  }

  #tell(): void {
    const { state } = this;
    if (isDeepStrictEqual(state, this.#told)) return;
    this.#told = state;
    for (const listener of this.#listeners) listener(state);
  }
}
