import { randomUUID } from 'node:crypto';
import type { Notice } from '../../common/contract.ts';
import { type Message, messageOf } from '../../common/message.ts';

const MOST_KEPT = 20;

/** Messages that stay until dismissed, so that a window that opens later still shows them. */
export class Notices {
  list: Notice[] = [];
  readonly #onChange: (notices: Notice[]) => void;

  constructor(onChange: (notices: Notice[]) => void) {
    this.#onChange = onChange;
  }

  add(message: Message): void {
    if (this.list.some((notice) => notice.message === message.message)) return;
    this.#set([...this.list, { id: randomUUID(), ...messageOf(message) }].slice(-MOST_KEPT));
  }

  dismiss(id: string): void {
    this.#set(this.list.filter((notice) => notice.id !== id));
  }

  #set(list: Notice[]): void {
    this.list = list;
    this.#onChange(list);
  }
}
