import { copiedLinks } from './copied-links.ts';

/** No system tells Electron of a copy. */
const POLL_MS = 1000;

/** Electron's `clipboard`, which answers at once in some versions and later in others. */
export interface TextClipboard {
  readText(): string | Promise<string>;
  writeText(text: string): void | Promise<void>;
}

/** Reports links newly copied in other programs. While it is off, it has no timer and reads nothing. */
export class ClipboardWatcher {
  readonly #clipboard: TextClipboard;
  readonly #offer: (links: string[]) => void;
  #timer: NodeJS.Timeout | undefined;
  /** Undefined until the first look, which only notes what was there before. */
  #seen: string | undefined;
  #hasFocus = false;
  #turns = Promise.resolve();

  constructor(clipboard: TextClipboard, offer: (links: string[]) => void) {
    this.#clipboard = clipboard;
    this.#offer = offer;
  }

  setWatching(isOn: boolean): void {
    if (isOn === (this.#timer !== undefined)) return;
    clearInterval(this.#timer);
    this.#timer = isOn ? setInterval(() => this.#look(), POLL_MS) : undefined;
    this.#seen = undefined;
    this.#look();
  }

  /** What is copied while Sluice has the focus was copied in Sluice. */
  setFocus(hasFocus: boolean): void {
    this.#look();
    this.#hasFocus = hasFocus;
  }

  /** Copies text that is not to be offered back. */
  copy(text: string): Promise<void> {
    return this.#inTurn(async () => {
      await this.#clipboard.writeText(text);
      // Read back, as the system may change line ends.
      if (this.#timer) this.#seen = await this.#clipboard.readText();
    });
  }

  #look(): void {
    const isOurs = this.#hasFocus;
    void this.#inTurn(async () => {
      if (!this.#timer) return;
      const text = await this.#clipboard.readText();
      // A clipboard that another program holds reads as empty for a moment.
      if (!this.#timer || (text === '' && this.#seen !== undefined)) return;
      const isNew = this.#seen !== undefined && text !== this.#seen;
      this.#seen = text;
      const links = isNew && !isOurs ? copiedLinks(text) : [];
      if (links.length > 0) this.#offer(links);
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.#turns.then(work);
    this.#turns = turn.catch(() => {});
    return turn;
  }
}
