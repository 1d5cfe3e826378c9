import type { ComponentProps, ReactNode } from 'react';
import type { Problem } from '../../common/errors.ts';
import { t } from '../language/t.ts';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';

/** Shown only for a problem that an account can mend. */
export function SignInButton({
  problem,
  ...rest
}: { problem: Problem | null } & ComponentProps<typeof Button>): ReactNode {
  if (problem?.code !== 'private-file' && problem?.code !== 'sign-in-needed') return null;
  return (
    <Button {...rest} onClick={() => openDialog({ kind: 'sign-in' })}>
      {t`Sign in`}
    </Button>
  );
}
