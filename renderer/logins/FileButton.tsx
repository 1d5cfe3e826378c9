import { type ComponentProps, type ReactNode, useRef } from 'react';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { byteSize } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';

/** The page reads the file itself, so no command takes a path, and it works in a browser too. */
export function FileButton({
  onFile,
  ...button
}: { onFile(file: File): void } & ComponentProps<typeof Button>): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0]);
          // Choosing the same file again is then a change too.
          target.value = '';
        }}
      />
    </>
  );
}

export async function bytesOf(file: File, limit: number): Promise<Uint8Array> {
  if (file.size > limit)
    throw new SluiceError('limit-exceeded', msg`${file.name} is larger than the limit of ${byteSize(limit)}.`);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new SluiceError('invalid-input', msg`${file.name} cannot be read. Choose it again.`);
  });
  return new Uint8Array(bytes);
}
