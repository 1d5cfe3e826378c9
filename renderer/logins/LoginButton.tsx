import type { ComponentProps, ReactNode } from 'react';
import type { Problem } from '../../common/errors.ts';
import { t } from '../language/t.ts';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';

type LoginButtonProps = { downloadId: string; problem: Problem | null } & ComponentProps<typeof Button>;

/** Shown only where a site asks for a password or a client certificate. */
export function LoginButton({ downloadId: id, problem, ...rest }: LoginButtonProps): ReactNode {
  const remedy = problem?.remedy;
  if (remedy?.action !== 'sign-in' && remedy?.action !== 'choose-certificate') return null;
  const isSignIn = remedy.action === 'sign-in';
  return (
    <Button
      {...rest}
      onClick={() => openDialog({ kind: isSignIn ? 'site-sign-in' : 'certificate', site: remedy.site, id })}
    >
      {isSignIn ? t`Sign in…` : t`Add certificate…`}
    </Button>
  );
}
