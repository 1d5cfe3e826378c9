import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { Message } from '../../common/message.ts';
import { text } from '../text.ts';

interface ButtonProps extends ComponentProps<'button'> {
  label: Message;
  variant?: 'plain' | 'quiet' | 'primary' | 'danger';
}

export function Button({ label, variant = 'plain', ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className="button" data-variant={variant} {...rest}>
      {text(label)}
    </button>
  );
}

export function IconButton({ label, icon: Icon, ...rest }: ButtonProps & { icon: LucideIcon }): ReactNode {
  return (
    <button type="button" className="button icon-button" aria-label={text(label)} title={text(label)} {...rest}>
      <Icon size={16} />
    </button>
  );
}

interface SwitchProps {
  id: string;
  isOn: boolean;
  onChange(isOn: boolean): void;
}

export function Switch({ id, isOn, onChange }: SwitchProps): ReactNode {
  return (
    <button type="button" role="switch" className="switch" id={id} aria-checked={isOn} onClick={() => onChange(!isOn)}>
      <span />
    </button>
  );
}

export function ErrorText({ problem }: { problem: Message | undefined }): ReactNode {
  return (
    problem && (
      <p className="error-text prose" role="alert">
        {text(problem)}
      </p>
    )
  );
}
