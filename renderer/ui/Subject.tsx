import type { ReactNode } from 'react';
import { plainText } from '../../common/format.ts';

/** The file that a dialog is about, on a line of its own. */
export function Subject({ name }: { name: string }): ReactNode {
  return (
    <>
      <bdi>{plainText(name)}</bdi>
      <br />
    </>
  );
}
