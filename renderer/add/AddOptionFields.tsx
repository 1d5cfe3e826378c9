import type { ReactNode } from 'react';
import { BrowseButton } from '../ui/BrowseButton.tsx';
import { Field } from '../ui/Field.tsx';

export interface AddForm {
  dir: string;
  name: string;
  checksum: string;
}

interface AddOptionFieldsProps {
  form: AddForm;
  defaultDir: string;
  /** A name and a checksum belong to one file. */
  several: boolean;
  onChange(form: AddForm): void;
}

export function AddOptionFields({ form, defaultDir, several, onChange }: AddOptionFieldsProps): ReactNode {
  const singleFileField = (key: 'name' | 'checksum', label: string, placeholder: string): ReactNode => (
    <Field label={label}>
      {(control) => (
        <input
          {...control}
          dir="auto"
          disabled={several}
          placeholder={several ? 'For a single link' : placeholder}
          value={several ? '' : form[key]}
          onChange={(event) => onChange({ ...form, [key]: event.target.value })}
        />
      )}
    </Field>
  );
  return (
    <>
      <Field label="Save to">
        {(control) => (
          <>
            <input
              {...control}
              placeholder={defaultDir}
              value={form.dir}
              onChange={(event) => onChange({ ...form, dir: event.target.value })}
            />
            <BrowseButton startAt={form.dir || defaultDir} onChoose={(dir) => onChange({ ...form, dir })} />
          </>
        )}
      </Field>
      <div className="add-pair">
        {singleFileField('name', 'File name', 'As the server names it')}
        {singleFileField('checksum', 'Checksum', 'sha256:… (optional)')}
      </div>
    </>
  );
}
