import { RadioGroup, Switch } from 'radix-ui';
import type { ReactNode } from 'react';
import { Field } from './Field.tsx';
import './choice.css';

interface ChoiceProps<Value> {
  label: string;
  hint?: string;
  value: Value;
  onChange(value: Value): void;
}

export function SegmentsField<Value extends string>({
  options,
  value,
  onChange,
  ...field
}: ChoiceProps<Value> & { options: Record<Value, { label: string }> }): ReactNode {
  return (
    <Field {...field} inline>
      {(control) => (
        <RadioGroup.Root
          id={control.id}
          className="segments"
          aria-label={field.label}
          aria-describedby={control['aria-describedby']}
          value={value}
          onValueChange={(chosen) => onChange(chosen as Value)}
        >
          {(Object.keys(options) as Value[]).map((option) => (
            <RadioGroup.Item key={option} value={option}>
              {options[option].label}
            </RadioGroup.Item>
          ))}
        </RadioGroup.Root>
      )}
    </Field>
  );
}

export function SwitchField({ value, onChange, ...field }: ChoiceProps<boolean>): ReactNode {
  return (
    <Field {...field} inline>
      {(control) => (
        <Switch.Root
          id={control.id}
          className="switch"
          aria-describedby={control['aria-describedby']}
          checked={value}
          onCheckedChange={onChange}
        >
          <Switch.Thumb />
        </Switch.Root>
      )}
    </Field>
  );
}

export function Checkbox({ label, value, onChange }: ChoiceProps<boolean>): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
