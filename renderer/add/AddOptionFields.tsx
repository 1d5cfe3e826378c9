import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { BrowseButton } from '../ui/BrowseButton.tsx';
import { Field } from '../ui/Field.tsx';
import { SelectField } from '../ui/SelectField.tsx';
import type { AddForm } from './add-form.ts';

const VIDEO_OPTIONS = [
  { value: '', label: 'Automatic' },
  { value: 'best', label: 'Video, best quality' },
  ...[1080, 720, 480, 360].map((height) => ({ value: String(height), label: `Video, up to ${height}p` })),
  { value: 'audio', label: 'Audio only' },
];

interface AddOptionFieldsProps {
  form: AddForm;
  defaultDir: string;
  several: boolean;
  onChange(form: AddForm): void;
}

export function AddOptionFields({ form, defaultDir, several, onChange }: AddOptionFieldsProps): ReactNode {
  function field(key: keyof AddForm, label: string, placeholder: string, after?: ReactNode): ReactNode {
    const Control = key === 'headers' || key === 'mirrors' ? 'textarea' : 'input';
    const disabled = several && key === 'mirrors';
    return (
      <Field label={label}>
        {(control) => (
          <>
            <Control
              {...control}
              dir="auto"
              autoComplete="off"
              disabled={disabled}
              placeholder={disabled ? 'For a single link' : placeholder}
              value={disabled ? '' : form[key]}
              onChange={(event) => onChange({ ...form, [key]: event.target.value })}
            />
            {after}
          </>
        )}
      </Field>
    );
  }
  const browse = <BrowseButton startAt={form.dir || defaultDir} onChoose={(dir) => onChange({ ...form, dir })} />;
  return (
    <>
      {field('dir', 'Save to', defaultDir, browse)}
      <div className="field-pair">
        {several
          ? field('name', 'Numbered names', 'Such as Holiday ###')
          : field('name', 'File name', 'As the server names it')}
        {field('checksum', 'Checksum', several ? 'Link to a SHA256SUMS' : 'sha256:… or a link')}
      </div>
      <details className="add-more">
        <summary>
          <ChevronRight size={14} />
          More options
        </summary>
        <SelectField
          label="Download as"
          hint="Streaming playlists become videos by themselves. For the page of a video site, choose Video."
          options={VIDEO_OPTIONS}
          value={form.video}
          onChange={(video) => onChange({ ...form, video })}
        />
        <div className="field-pair">
          {field('connections', 'Connections', 'As in the settings')}
          {field('referrer', 'Referrer', 'The page that has the link')}
        </div>
        {field('cookies', 'Cookies', 'name=value; other=value')}
        <div className="field-pair">
          {field('headers', 'Headers', 'Name: value')}
          {field('mirrors', 'Mirrors', 'Other links to the same file')}
        </div>
      </details>
    </>
  );
}
