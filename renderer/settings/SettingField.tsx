import { type ComponentProps, type ReactNode, useEffect, useState } from 'react';
import type { Settings } from '../../common/settings.ts';
import { useClient } from '../bridge/client.ts';
import { Field } from '../ui/Field.tsx';
import { useFieldError } from '../ui/use-field-error.ts';

/** The settings that a text stands for, or a sentence saying why it stands for none. */
export type Parse = (text: string) => Partial<Settings> | string;

interface SettingFieldProps {
  label: string;
  hint?: string;
  inline?: boolean;
  value: string;
  parse: Parse;
  input?: ComponentProps<'input'>;
  after?(save: (text: string) => void): ReactNode;
}

export function SettingField({ value, parse, input, after, ...field }: SettingFieldProps): ReactNode {
  const client = useClient();
  const [element, setElement] = useState<HTMLInputElement | null>(null);
  const [draft, setDraft] = useState<string | null>(null);
  const { error, setError } = useFieldError();

  async function save(text: string): Promise<void> {
    const patch = parse(text.trim());
    if (typeof patch === 'string') return setError(patch);
    const saved = await client.call('updateSettings', patch);
    setError(saved.ok ? null : saved.error.message);
    if (saved.ok) setDraft((latest) => (latest === text ? null : latest));
  }

  // The native event comes on Enter, blur and a step, so "16" is never applied as "1" on the way.
  // React's comes on each key.
  useEffect(() => {
    if (!element) return;
    const onCommit = (): void => void save(element.validity.badInput ? 'NaN' : element.value);
    element.addEventListener('change', onCommit);
    return () => element.removeEventListener('change', onCommit);
  });

  return (
    <Field {...field} error={error}>
      {(control) => (
        <>
          <input
            {...control}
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
