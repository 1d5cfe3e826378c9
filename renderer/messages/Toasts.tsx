import { CircleAlert, CircleCheck, Link2, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { plainText } from '../../common/format.ts';
import { t } from '../language/t.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { dismissToast, useToasts } from './toast-store.ts';
import { UnusableLines } from './UnusableLines.tsx';
import './messages.css';

const ICONS = { success: CircleCheck, warning: TriangleAlert, danger: CircleAlert, offer: Link2 };

export function Toasts(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  return (
    <div className="toasts" aria-live="polite">
      {toasts.map((toast) => {
        const Icon = ICONS[toast.tone];
        return (
          <div
            key={toast.text}
            className="message toast"
            data-tone={toast.tone}
            role={toast.tone === 'success' || toast.tone === 'offer' ? 'status' : 'alert'}
          >
            <Icon size={16} />
            <div className="message-body prose">
              <p>{plainText(toast.text)}</p>
              {toast.unusable && <UnusableLines lines={toast.unusable} />}
            </div>
            {toast.action && (
              <Button
                onClick={() => {
                  dismissToast(toast);
                  toast.action?.run();
                }}
              >
                {toast.action.label}
              </Button>
            )}
            <IconButton icon={X} label={t`Dismiss`} onClick={() => dismissToast(toast)} />
          </div>
        );
      })}
    </div>
  );
}
