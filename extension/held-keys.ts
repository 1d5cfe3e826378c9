// The one script that stays in web pages. Browsers do not tell an extension which keys were held for a download.
import type { HeldKey } from './stored-options.ts';

// Starts true, so that the first click clears keys that were reported on the previous page.
let wasAnyHeld = true;

function report(event: MouseEvent): void {
  // Once the extension has been updated or removed, this script has no runtime.
  if (!event.isTrusted || !chrome.runtime?.id) return;
  const held = { alt: event.altKey, shift: event.shiftKey, ctrl: event.ctrlKey || event.metaKey };
  const heldKeys = (Object.keys(held) as HeldKey[]).filter((key) => held[key]);
  if (heldKeys.length > 0 || wasAnyHeld) chrome.runtime.sendMessage({ heldKeys }).catch(() => {});
  wasAnyHeld = heldKeys.length > 0;
}

// The press comes well before the request. The click covers a link that is followed from the keyboard.
for (const type of ['mousedown', 'click'] as const) addEventListener(type, report, { capture: true, passive: true });
