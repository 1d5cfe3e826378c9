export const LIST_ID = 'downloads';

export const rowElementId = (id: string): string => `download-${id}`;

export const focusList = (): void => document.getElementById(LIST_ID)?.focus();

export const rowIdAt = (target: EventTarget | null): string | undefined =>
  target instanceof Element ? target.closest<HTMLElement>('[data-id]')?.dataset.id : undefined;

export const isOnButton = (target: EventTarget): boolean =>
  target instanceof Element && target.closest('button, a') !== null;
