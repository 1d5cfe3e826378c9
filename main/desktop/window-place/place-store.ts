import { type BrowserWindow, type Rectangle, screen } from 'electron';
import Store from 'electron-store';
import { z } from 'zod';
import { OWNER_ONLY } from '../../storage/store-writer.ts';
import { fitToScreens } from './fit.ts';

const VERSION = 1;
/** A drag reports every step. */
const SAVE_AFTER_MS = 500;

const placeSchema = z.object({
  version: z.literal(VERSION),
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  isMaximized: z.boolean(),
});

/** Where the window was, in window.json. Any fault with that file only means the usual place. */
export class PlaceStore {
  readonly #dir: string;

  constructor(profileDir: string) {
    this.#dir = profileDir;
  }

  load(): { bounds: Rectangle; isMaximized: boolean } {
    const saved = placeSchema.safeParse(this.#use((store) => store.store)).data;
    const areas = screen.getAllDisplays().map(({ workArea }) => workArea);
    const bounds = fitToScreens(saved?.bounds, screen.getPrimaryDisplay().workArea, areas);
    return { bounds, isMaximized: saved?.isMaximized ?? false };
  }

  follow(window: BrowserWindow): void {
    let timer: NodeJS.Timeout | undefined;
    const save = (): void => {
      clearTimeout(timer);
      // A minimised window does not say whether it will come back maximised.
      if (window.isDestroyed() || window.isMinimized()) return;
      this.#use((store) => {
        if (Number(store.get('version')) > VERSION) return;
        store.store = { version: VERSION, bounds: window.getNormalBounds(), isMaximized: window.isMaximized() };
      });
    };
    const saveSoon = (): void => {
      clearTimeout(timer);
      timer = setTimeout(save, SAVE_AFTER_MS);
    };
    window.on('move', saveSoon).on('resize', saveSoon).on('close', save);
  }

  #use<Result>(work: (store: Store) => Result): Result | undefined {
    try {
      return work(new Store({ cwd: this.#dir, name: 'window', configFileMode: OWNER_ONLY, clearInvalidConfig: true }));
    } catch {
      return undefined;
    }
  }
}
