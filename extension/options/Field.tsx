import type { ReactNode } from 'react';
import type { Message } from '../../common/message.ts';
import { changeOptions, type Options } from '../stored-options.ts';
import { text } from '../text.ts';
import { ErrorText } from '../ui/controls.tsx';
import { useAttempt } from '../ui/hooks.ts';

interface FieldProps {
  id: string;
  label: Message;
  note?: Message;
  problem?: Message;
  isInline?: boolean;
}

export function Field({
  id,
  label,
  note,
  problem,
  isInline,
  children,
}: FieldProps & { children: ReactNode }): ReactNode {
  return (
    <div className="field" data-inline={isInline}>
      <label htmlFor={id}>{text(label)}</label>
      <div className="field-control">{children}</div>
      <div className="field-note">{problem ? <ErrorText problem={problem} /> : note && text(note)}</div>
    </div>
  );
}

interface TextOptionProps extends FieldProps {
  value: string;
  placeholder?: Message;
  parse(typed: string): Partial<Options>;
}

/** Saves as the user types, so that closing the tab loses nothing, and complains only once they have done. */
export function TextOption({ value, placeholder, parse, ...field }: TextOptionProps): ReactNode {
  const [problem, attempt] = useAttempt();
  const save = async (typed: string): Promise<void> => changeOptions(parse(typed));
  return (
    <Field {...field} problem={problem}>
      <input
        id={field.id}
        className="input"
        spellCheck={false}
        defaultValue={value}
        placeholder={placeholder && text(placeholder)}
        aria-invalid={Boolean(problem)}
        onChange={({ target }) => attempt(() => save(target.value).catch(() => {}))}
        onBlur={({ target }) => attempt(() => save(target.value))}
      />
    </Field>
  );
}
