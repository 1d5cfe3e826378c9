import { type ReactNode, useId } from 'react';
import './field.css';

export interface ControlProps {
  id: string;
  className: string;
  spellCheck: false;
  'aria-describedby': string;
  'aria-invalid': boolean;
}

interface FieldProps {
  label: string;
  hint?: string;
  error?: string | null;
  /** Puts a short control beside its label, not under it. */
  inline?: boolean;
  children(control: ControlProps): ReactNode;
}

export function Field({ label, hint, error, inline = false, children }: FieldProps): ReactNode {
  const id = useId();
  const noteId = `${id}-note`;
  return (
    <div className="field" data-inline={inline}>
      <label htmlFor={id}>{label}</label>
      <div className="field-control">
        {children({ id, className: 'input', spellCheck: false, 'aria-describedby': noteId, 'aria-invalid': !!error })}
      </div>
      <div id={noteId} className="field-note">
        {error ? <ErrorText text={error} /> : hint}
      </div>
    </div>
  );
}

export function ErrorText({ text }: { text: string }): ReactNode {
  return (
    <p role="alert" className="error-text prose">
      {text}
    </p>
  );
}
