import { ShieldAlert, ShieldCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ChecksumResult, DownloadDetails } from '../../common/downloads.ts';
import { useClient } from '../bridge/client.ts';
import { t, tAs, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import { Section } from './Section.tsx';

function verdictOf(matches: boolean, from: ChecksumResult['from'], algorithm: string): string {
  if (from === 'user') return matches ? t`Matches your ${algorithm}` : t`Does not match your ${algorithm}`;
  return matches ? t`Matches the server’s ${algorithm}` : t`Does not match the server’s ${algorithm}`;
}

function Result({ algorithm, expected, actual, from }: ChecksumResult): ReactNode {
  const matches = expected === actual;
  const Icon = matches ? ShieldCheck : ShieldAlert;
  return (
    <div className="checksum-result" data-matches={matches}>
      <strong>
        <Icon size={16} />
        {verdictOf(matches, from, algorithm)}
      </strong>
      {!matches && (
        <>
          {tAs('checksum')`Expected`} <code className="prose">{expected}</code> {tAs('checksum')`Found`}
        </>
      )}
      <code className="prose">{actual}</code>
    </div>
  );
}

function VerifyForm({ id, onVerified }: { id: string; onVerified(): Promise<void> }): ReactNode {
  const client = useClient();
  const [checksum, setChecksum] = useState('');
  const [busy, setBusy] = useState(false);
  const { error, setError } = useFieldError();

  async function verify(): Promise<void> {
    if (busy) return;
    setBusy(true);
    const verified = await client.call('verify', { id, checksum: checksum.trim() });
    setError(verified.ok ? null : translate(verified.error));
    await onVerified();
    setBusy(false);
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void verify();
      }}
    >
      <Field label={t`Compare with`} error={error}>
        {(control) => (
          <>
            <input
              {...control}
              dir="ltr"
              placeholder={t`sha256:… or a link`}
              value={checksum}
              onChange={(event) => setChecksum(event.target.value)}
            />
            <Button type="submit" disabled={checksum.trim() === ''}>
              {busy ? t`Verifying…` : t`Verify`}
            </Button>
          </>
        )}
      </Field>
    </form>
  );
}

export function Checksums({ details, refresh }: { details: DownloadDetails; refresh(): Promise<void> }): ReactNode {
  const { download, checksum, checksumResults } = details;
  const isComplete = download.status === 'completed';
  if (!isComplete && !checksum && checksumResults.length === 0) return null;
  return (
    <Section title={t`Checksum`}>
      <div className="checksum-results" aria-live="polite">
        {checksumResults.map((result) => (
          <Result key={`${result.from} ${result.algorithm}`} {...result} />
        ))}
        {checksumResults.length === 0 && (
          <div className="checksum-result">
            {checksum ? t`Checked once the file is whole.` : t`None was given, by you or the server.`}
            {checksum && <code className="prose">{checksum}</code>}
          </div>
        )}
      </div>
      {isComplete && <VerifyForm id={download.id} onVerified={refresh} />}
    </Section>
  );
}
