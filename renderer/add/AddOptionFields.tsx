import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { BrowseButton } from '../ui/BrowseButton.tsx';
import { Field } from '../ui/Field.tsx';
import { SelectField } from '../ui/SelectField.tsx';
import type { AddForm } from './add-form.ts';

const VIDEO_OPTIONS = [
  { value: '', label: t`Automatic` },
  { value: 'best', label: t`Video, best quality` },
  ...[1080, 720, 480, 360].map((height) => ({ value: String(height), label: t`Video, up to ${height}p` })),
  { value: 'audio', label: t`Audio only` },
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
              dir={key === 'name' ? 'auto' : 'ltr'}
              autoComplete="off"
              disabled={disabled}
              placeholder={disabled ? t`For a single link` : placeholder}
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
      {field('dir', t`Save to`, defaultDir, browse)}
      <div className="field-pair">
        {several
          ? field('name', t`Numbered names`, t`Such as Holiday ###`)
          : field('name', t`File name`, t`As the server names it`)}
        {field('checksum', t`Checksum`, several ? t`Link to a SHA256SUMS` : t`sha256:… or a link`)}
      </div>
      <details
        className="add-more"
        onToggle={({ currentTarget }) => currentTarget.scrollIntoView({ block: 'nearest' })}
      >
        <summary>
          <ChevronRight size={14} />
          {t`More options`}
        </summary>
        <SelectField
          label={t`Download as`}
          hint={t`Streaming playlists become videos by themselves. For the page of a video site, choose Video.`}
          options={VIDEO_OPTIONS}
          value={form.video}
          onChange={(video) => onChange({ ...form, video })}
        />
        <div className="field-pair">
          {field('connections', t`Connections`, t`As in the settings`)}
          {field('referrer', t`Referrer`, t`The page that has the link`)}
        </div>
        {field('cookies', t`Cookies`, t`name=value; other=value`)}
        <div className="field-pair">
          {field('headers', t`Headers`, t`Name: value`)}
          {field('mirrors', t`Mirrors`, t`Other links to the same file`)}
        </div>
      </details>
    </>
  );
}
