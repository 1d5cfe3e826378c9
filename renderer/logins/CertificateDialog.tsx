import { type ReactNode, useState } from 'react';
import { MAX_CERTIFICATE_BYTES } from '../../common/credentials.ts';
import { toOutcome, unwrap } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';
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
  ...field
}: {
  label: string;
  hint: string;
  file?: File;
  onFile(file: File): void;
}): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <>
          <input {...control} readOnly tabIndex={-1} placeholder="None" value={file?.name ?? ''} />
          <FileButton aria-label={`Browse for the ${field.label.toLowerCase()}`} onFile={onFile}>
            Browse…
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
    if (!outcome.ok) setError(outcome.error.message);
    else if (isShown()) onClose();
  }

  return (
    <Modal
      title="Add a client certificate"
      description="Sluice keeps a copy, and shows it to this site only."
      onClose={onClose}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={!certificate || site.trim() === ''}>
            Add
          </Button>
        </>
      }
    >
      <Field label="Site">
        {(control) => (
          <input
            {...control}
            placeholder="https://example.com"
            value={site}
            onChange={(event) => setSite(event.target.value)}
          />
        )}
      </Field>
      <FileField label="Certificate" hint="A PEM, .p12 or .pfx file." file={certificate} onFile={setCertificate} />
      <FileField label="Private key" hint="Only if it is in a file of its own." file={key} onFile={setKey} />
      <Field label="Passphrase" hint="Only if the key is encrypted.">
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
