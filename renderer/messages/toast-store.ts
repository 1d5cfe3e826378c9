import { create } from 'zustand';
import type { LinkReading } from '../../common/downloads.ts';

export interface Toast {
  /** Good news leaves by itself; the rest stays until dismissed. */
  tone: 'success' | 'warning' | 'danger' | 'offer';
  text: string;
  unusable?: LinkReading['unusable'];
  action?: { label: string; run(): void };
}

const MAX_TOASTS = 3;
const SUCCESS_MS = 3000;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

export function dismissToast(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));
}

export function showToast(toast: Toast): void {
  // Only the latest offer is of interest, like the clipboard that it came from.
  const stays = (other: Toast): boolean =>
    other.text !== toast.text && !(other.tone === 'offer' && toast.tone === 'offer');
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(stays), toast].slice(-MAX_TOASTS),
  }));
  if (toast.tone === 'success') setTimeout(() => dismissToast(toast), SUCCESS_MS);
}
