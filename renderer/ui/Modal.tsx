import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { t } from '../language/t.ts';
import { IconButton } from './Button.tsx';
import './modal.css';

interface ModalProps {
  title: string;
  description: ReactNode;
  role?: 'dialog' | 'alertdialog';
  footer: ReactNode;
  onClose(): void;
  onSubmit?(): void;
  children?: ReactNode;
}

/** Enter alone starts a new line in a text box. Going through the button respects one that is disabled. */
function submitOnCtrlEnter(event: KeyboardEvent<HTMLFormElement>): void {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || event.defaultPrevented) return;
  // React also brings the keys of a dialog that was opened from this one.
  if (!event.currentTarget.contains(event.target as Node)) return;
  const button = event.currentTarget.querySelector<HTMLButtonElement>('footer [type="submit"]');
  if (!button) return;
  event.preventDefault();
  button.click();
}

/** Open for as long as it is mounted. Focus starts on the first control if it asks for something. */
export function Modal({
  title,
  description,
  role = 'dialog',
  footer,
  onClose,
  onSubmit,
  children,
}: ModalProps): ReactNode {
  // Radix returns focus only to a Dialog.Trigger, and these open from shortcuts and rows too.
  const [opener] = useState(document.activeElement);
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        {/* Not Dialog.Overlay: its scroll lock injects a style element, which the page's policy refuses. */}
        <div className="modal-backdrop">
          <Dialog.Content
            className="modal"
            role={role}
            // A click beside it, such as on the way back from copying a link, must not lose what was typed.
            onInteractOutside={(event) => event.preventDefault()}
            onOpenAutoFocus={(event) => {
              // Radix selects the first field's text, and one stray key would then replace a saved setting.
              if (onSubmit || role === 'alertdialog') return;
              event.preventDefault();
              (event.target as HTMLElement).focus();
            }}
            onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
          >
            <form
              noValidate
              onSubmit={(event) => {
                event.preventDefault();
                onSubmit?.();
              }}
              onKeyDown={submitOnCtrlEnter}
            >
              <header>
                <Dialog.Title>{title}</Dialog.Title>
                <Dialog.Description>{description}</Dialog.Description>
              </header>
              {children && <div className="modal-body">{children}</div>}
              <footer>{footer}</footer>
            </form>
            {role === 'dialog' && <IconButton icon={X} label={t`Close`} onClick={onClose} />}
          </Dialog.Content>
        </div>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
