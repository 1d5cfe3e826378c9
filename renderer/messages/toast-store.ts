import { create } from 'zustand';
import type { LinkReading } from '../../common/downloads.ts';

export interface Toast {
  /** Good news leaves by itself; the rest stays until dismissed. */
  tone: 'success' | 'warning' | 'danger';
  text: string;
  unusable?: LinkReading['unusable'];
}

const MAX_TOASTS = 3;
const SUCCESS_MS = 3000;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

export function dismissToast(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));
}

export function showToast(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.text !== toast.text), toast].slice(-MAX_TOASTS),
  }));
  if (toast.tone === 'success') setTimeout(() => dismissToast(toast), SUCCESS_MS);
}
