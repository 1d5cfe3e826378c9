import { type ReactNode, useState } from 'react';
import { MAX_CERTIFICATE_BYTES } from '../../common/credentials.ts';
import { toOutcome, unwrap } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText, Field } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import { bytesOf, FileButton } from './FileButton.tsx';

const base64Of = async (file: File): Promise<string> =>
  btoa(Array.from(await bytesOf(file, MAX_CERTIFICATE_BYTES), (byte) => String.fromCharCode(byte)).join(''));

function FileField({
  file,
  onFile,
  browseLabel,
  ...field
}: {
  label: string;
  hint: string;
  browseLabel: string;
  file?: File;
  onFile(file: File): void;
}): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <>
          <input {...control} readOnly dir="auto" tabIndex={-1} placeholder={t`None`} value={file?.name ?? ''} />
          <FileButton aria-label={browseLabel} onFile={onFile}>
            {t`Browse…`}
          </FileButton>
        </>
      )}
    </Field>
  );
}

export function CertificateDialog({ site: asking = '', onClose }: { site?: string; onClose(): void }): ReactNode {
  const client = useClient();
  const [site, setSite] = useState(asking);
  const [certificate, setCertificate] = useState<File>();
  const [key, setKey] = useState<File>();
  const [passphrase, setPassphrase] = useState('');
  const { error, setError, isShown } = useFieldError();

  async function submit(): Promise<void> {
    if (!certificate) return;
    const outcome = await toOutcome(async () => {
      const files = { certificate: await base64Of(certificate), key: key && (await base64Of(key)) };
      unwrap(
        await client.call('addClientCertificate', { site: site.trim(), ...files, passphrase: passphrase || undefined }),
      );
    });
    if (!outcome.ok) setError(translate(outcome.error));
    else if (isShown()) onClose();
  }

  return (
    <Modal
      title={t`Add a client certificate`}
      description={t`Sluice keeps a copy, and shows it to this site only.`}
      onClose={onClose}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={onClose}>{t`Cancel`}</Button>
          <Button type="submit" variant="primary" disabled={!certificate || site.trim() === ''}>
            {t`Add`}
          </Button>
        </>
      }
    >
      <Field label={t`Site`}>
        {(control) => (
          <input
            {...control}
            dir="ltr"
            placeholder="https://example.com"
            value={site}
            onChange={(event) => setSite(event.target.value)}
          />
        )}
      </Field>
      <FileField
        label={t`Certificate`}
        browseLabel={t`Browse for the certificate`}
        hint={t`A PEM, .p12 or .pfx file.`}
        file={certificate}
        onFile={setCertificate}
      />
      <FileField
        label={t`Private key`}
        browseLabel={t`Browse for the private key`}
        hint={t`Only if it is in a file of its own.`}
        file={key}
        onFile={setKey}
      />
      <Field label={t`Passphrase`} hint={t`Only if the key is encrypted.`}>
        {(control) => (
          <input
            {...control}
            type="password"
            autoComplete="off"
            value={passphrase}
            onChange={(event) => setPassphrase(event.target.value)}
          />
        )}
      </Field>
      {error && <ErrorText text={error} />}
    </Modal>
  );
}
