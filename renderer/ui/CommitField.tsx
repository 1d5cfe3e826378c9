import { type ComponentProps, type ReactNode, useEffect, useState } from 'react';
import { Field } from './Field.tsx';
import { useFieldError } from './use-field-error.ts';

export interface CommitFieldProps {
  label: string;
  hint?: string;
  inline?: boolean;
  value: string;
  /** Gives a sentence when the text is refused, else null. */
  commit(text: string): Promise<string | null>;
  input?: ComponentProps<'input'>;
  after?(save: (text: string) => void): ReactNode;
}

/** A field without a Save button. Refused text stays in it, beside the reason. */
export function CommitField({ value, commit, input, after, ...field }: CommitFieldProps): ReactNode {
  const [element, setElement] = useState<HTMLInputElement | null>(null);
  const [draft, setDraft] = useState<string | null>(null);
  const { error, setError } = useFieldError();

  async function save(text: string): Promise<void> {
    const refusal = await commit(text.trim());
    setError(refusal);
    if (!refusal) setDraft((latest) => (latest === text ? null : latest));
  }

  // The native event comes on Enter, blur and a step, so "16" is never applied as "1" on the way.
  // React's comes on each key, and so does the native one of a time field.
  useEffect(() => {
    if (!element) return;
    const listening = new AbortController();
    const { signal } = listening;
    const onCommit = (): void => void save(element.validity.badInput ? 'NaN' : element.value);
    if (element.type !== 'time') element.addEventListener('change', onCommit, { signal });
    else if (draft !== null) {
      element.addEventListener('blur', onCommit, { signal });
      element.addEventListener('keydown', (event) => event.key === 'Enter' && onCommit(), { signal });
    }
    return () => listening.abort();
  });

  return (
    <Field {...field} error={error}>
      {(control) => (
        <>
          <input
            {...control}
            dir={field.inline ? undefined : 'ltr'}
            {...input}
            ref={setElement}
            value={draft ?? value}
            onChange={(event) => setDraft(event.target.value)}
          />
          {after?.((text) => {
            setDraft(text);
            void save(text);
          })}
        </>
      )}
    </Field>
  );
}
