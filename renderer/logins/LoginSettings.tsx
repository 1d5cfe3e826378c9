import { Cookie, FileBadge, KeyRound } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import { type CredentialView, MAX_COOKIE_FILE_BYTES } from '../../common/credentials.ts';
import { toOutcome, unwrap } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { isolate, rich, t, tAs, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import { CertificateDialog } from './CertificateDialog.tsx';
import { bytesOf, FileButton } from './FileButton.tsx';
import { KeyringNote } from './KeyringNote.tsx';
import '../accounts/accounts.css';

const ICONS = { login: KeyRound, certificate: FileBadge, cookies: Cookie };

function CredentialRow({ credential, onRemove }: { credential: CredentialView; onRemove(): void }): ReactNode {
  const { kind, name, detail, contents, isRemembered } = credential;
  const Icon = ICONS[kind];
  const described = contents ? translate(contents) : isolate(plainText(detail));
  const note = kind === 'certificate' ? t`Client certificate` : described;
  const removeLabel = {
    login: t`Remove the login of ${plainText(name)}`,
    certificate: t`Remove the certificate of ${plainText(name)}`,
    cookies: t`Remove the cookies of ${plainText(name)}`,
  }[kind];
  return (
    <li className="account">
      <span className="account-icon">
        <Icon size={18} />
      </span>
      <div className="account-text">
        <bdi className="truncate">{plainText(name)}</bdi>
        <p className="account-note prose">
          {detail ? note : tAs('noun')`Login`}
          {!isRemembered && ` · ${t`until Sluice quits`}`}
        </p>
      </div>
      <Button aria-label={removeLabel} onClick={onRemove}>
        {t`Remove`}
      </Button>
    </li>
  );
}

export function LoginSettings(): ReactNode {
  const client = useClient();
  const [credentials, setCredentials] = useState<CredentialView[]>();
  const [isAddingCertificate, setAddingCertificate] = useState(false);
  const { error, setError } = useFieldError();

  const refresh = useCallback(async () => {
    const outcome = await client.run('credentials', {});
    if (outcome.ok) setCredentials(outcome.data.credentials);
  }, [client]);
  useEffect(() => void refresh(), [refresh]);

  async function importCookies(file: File): Promise<void> {
    const outcome = await toOutcome(async () => {
      const text = new TextDecoder().decode(await bytesOf(file, MAX_COOKIE_FILE_BYTES));
      unwrap(await client.call('importCookies', { name: file.name, text }));
    });
    setError(outcome.ok ? null : translate(outcome.error));
    await refresh();
  }

  return (
    <>
      {credentials?.length === 0 && (
        <p className="account-note">{t`No logins yet. When a site asks for a password, its download offers Sign in.`}</p>
      )}
      {Boolean(credentials?.length) && (
        <ul className="account-section" aria-label={t`Logins, cookies and certificates`}>
          {credentials?.map((credential) => (
            <CredentialRow
              key={credential.id}
              credential={credential}
              onRemove={() => client.run('removeCredential', { id: credential.id }).then(refresh)}
            />
          ))}
        </ul>
      )}
      <hr />
      <div className="account-section">
        <div className="account-buttons">
          <FileButton icon={Cookie} onFile={importCookies}>
            {t`Import cookies…`}
          </FileButton>
          <Button icon={FileBadge} onClick={() => setAddingCertificate(true)}>
            {t`Add a client certificate…`}
          </Button>
        </div>
        {error && <ErrorText text={error} />}
        <p className="account-note">
          {rich`For a site with a sign-in page, export ${<code>cookies.txt</code>} from your browser. Logins in ${<code>~/.netrc</code>} are used too.`}
        </p>
      </div>
      <KeyringNote />
      {isAddingCertificate && (
        <CertificateDialog
          onClose={() => {
            setAddingCertificate(false);
            void refresh();
          }}
        />
      )}
    </>
  );
}
