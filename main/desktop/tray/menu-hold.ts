import { screen } from 'electron';

// Linux's older (XEmbed) trays close an open menu when it is replaced, and report neither its opening nor its
// closing. The pointer is the only clue: whoever opens the menu has just had it on a panel.
const IS_NEEDED = process.platform === 'linux' && !process.env.WAYLAND_DISPLAY;
const POLL_MS = 150;
/** For panels that reserve no space. */
const PANEL_THICKNESS = 40;
const TIME_TO_CHOOSE_MS = 10_000;
/** A pointer parked on a panel must not freeze the figures for good. */
const MAX_HOLD_MS = 15_000;

function isPointerOnPanel(): boolean {
  const { x, y } = screen.getCursorScreenPoint();
  const area = screen.getDisplayNearestPoint({ x, y }).workArea;
  return Math.min(x - area.x, y - area.y, area.x + area.width - x, area.y + area.height - y) < PANEL_THICKNESS;
}

/** Tells when the tray's menu may be open, and so should keep its figures for now. */
export class MenuHold {
  #poll: NodeJS.Timeout | undefined;
  #onPanelAt = Number.NEGATIVE_INFINITY;
  #replacedAt = 0;

  get isHeld(): boolean {
    const now = performance.now();
    return now - this.#onPanelAt < TIME_TO_CHOOSE_MS && now - this.#replacedAt < MAX_HOLD_MS;
  }

  /** The pointer is followed only while figures keep changing, so that an idle app never wakes. */
  menuReplaced(hasLiveFigures: boolean): void {
    this.#replacedAt = performance.now();
    this.stop();
    if (!IS_NEEDED || !hasLiveFigures) return;
    this.#poll = setInterval(() => {
      if (isPointerOnPanel()) this.#onPanelAt = performance.now();
    }, POLL_MS);
  }

  stop(): void {
    clearInterval(this.#poll);
  }
}
