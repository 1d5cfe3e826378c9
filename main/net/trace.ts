import { SluiceError } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';

let sink: ((line: string) => void) | undefined;

/** Switches the trace of requests and decisions on, or off with no argument. */
export function traceTo(write?: (line: string) => void): void {
  sink = write;
}

/** The line is made only while the trace is on. It must hold no secret: show a link with `traced`. */
export function trace(line: () => string): void {
  sink?.(plainText(line()));
}

/** A link with only its host and file name. Passwords, queries and folders can all hold tokens. */
export function traced({ protocol, host, pathname, search }: URL): string {
  const name = /[^/;=]{1,64}\.\w{1,8}$/.exec(pathname.slice(pathname.lastIndexOf('/')))?.[0] ?? '';
  return `${protocol}//${host}/${pathname.length > name.length + 1 ? '…' : ''}${name}${search ? '?…' : ''}`;
}

/** An error's message, and the codes of what caused it. Other programs' messages may quote a link, and are left out. */
export function tracedError(error: unknown): string {
  const codes: string[] = [];
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    codes.push((cause as NodeJS.ErrnoException).code ?? cause.name);
  }
  return `${error instanceof SluiceError ? `${error.message} ` : ''}(${[...new Set(codes)].join(' < ')})`;
}
