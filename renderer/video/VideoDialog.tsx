import { type ReactNode, useEffect, useState } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import type { Outcome } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';
import type { LanguageChoice, StreamChoices, VideoQuality } from '../../common/video.ts';
import { useClient } from '../bridge/client.ts';
import { byteSize, t, tAs, translate } from '../language/t.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { SelectField, type SelectOption } from '../ui/SelectField.tsx';
import { Subject } from '../ui/Subject.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import { languageText, qualityFrom, qualityText } from './video-text.ts';

function qualityOptions(choices: StreamChoices | undefined, current: VideoQuality): SelectOption[] {
  const { qualities = [], seconds } = choices ?? {};
  const offered = qualities.flatMap(({ height }) => height || []);
  const heights = [...new Set(typeof current === 'number' ? [...offered, current] : offered)].sort((a, b) => b - a);
  return (['best', ...heights, 'audio'] as const).map((quality) => {
    const bitrate = qualities.find(({ height }) => height === quality)?.bitrate;
    const name = qualityText(quality);
    const label = bitrate && seconds ? t`${name}, about ${byteSize((bitrate * seconds) / 8)}` : name;
    return { value: String(quality), label };
  });
}

function languageOptions(audio: LanguageChoice[], current: string): SelectOption[] {
  const labels = new Map([['', t`Default`]]);
  for (const track of audio) {
    // A second track in one language, such as a commentary, is known by its name.
    const value = [track.language, track.name].find((one) => one && !labels.has(one));
    if (value) labels.set(value, languageText(track));
  }
  if (!labels.has(current)) labels.set(current, plainText(current));
  return [...labels].map(([value, label]) => ({ value, label }));
}

function consequenceFor({ status, received }: DownloadView): string {
  if (status === 'completed') return t`This file stays, and the new choice is downloaded beside it.`;
  return received > 0 ? t`A change discards what has been downloaded, and starts over.` : t`Choose what to download.`;
}

export function VideoDialog({ download: opened }: { download: DownloadView }): ReactNode {
  const client = useClient();
  const { id, video: chosen = {} } = opened;
  const download = useService((state) => state.rows.get(id)) ?? opened;
  const [choices, setChoices] = useState<Outcome<StreamChoices>>();
  const [quality, setQuality] = useState(chosen.quality ?? 'best');
  const [language, setLanguage] = useState(chosen.audioLanguage ?? '');
  const [busy, setBusy] = useState(false);
  const { error, setError, isShown } = useFieldError();
  useEffect(() => void client.call('videoChoices', { id }).then(setChoices), [client, id]);

  const offered = choices?.ok ? choices.data : undefined;
  const isComplete = download.status === 'completed';
  const isChanged = quality !== (chosen.quality ?? 'best') || language !== (chosen.audioLanguage ?? '');
  const problem = error ?? (choices?.ok === false ? plainText(translate(choices.error)) : null);

  async function submit(): Promise<void> {
    setBusy(true);
    const video = { quality, audioLanguage: language || undefined };
    const done = await (isComplete
      ? client.call('downloadAgain', { ids: [id], video })
      : client.call('changeVideo', { id, video }));
    setBusy(false);
    if (!done.ok) setError(translate(done.error));
    else if (isShown()) closeDialog();
  }

  return (
    <Modal
      title={t`Quality and language`}
      description={
        <>
          <Subject name={download.name} />
          {consequenceFor(download)}
        </>
      }
      onClose={closeDialog}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={closeDialog}>{t`Cancel`}</Button>
          <Button type="submit" variant="primary" disabled={busy || !isChanged}>
            {isComplete ? tAs('verb')`Download` : tAs('verb')`Change`}
          </Button>
        </>
      }
    >
      <div className="field-pair">
        <SelectField
          label={t`Quality`}
          hint={choices ? undefined : t`Asking what there is…`}
          options={qualityOptions(offered, quality)}
          value={String(quality)}
          onChange={(value) => setQuality(qualityFrom(value))}
        />
        {((offered?.audio.length ?? 0) > 1 || chosen.audioLanguage) && (
          <SelectField
            label={t`Audio language`}
            options={languageOptions(offered?.audio ?? [], language)}
            value={language}
            onChange={setLanguage}
          />
        )}
      </div>
      {problem && <ErrorText text={problem} />}
    </Modal>
  );
}
