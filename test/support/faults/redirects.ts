import { type Reply, type Responder, redirect } from '../reply.ts';

/** `/file.bin` redirects to a newly signed link, which is good for so many requests. */
export function expiresSignedLinks(honest: Responder, uses: number, refusal: Reply): Responder {
  const usesLeft = new Map<string, number>();
  return (request) => {
    if (request.path === '/file.bin') {
      const signed = `/signed/file.bin?signature=${usesLeft.size}`;
      usesLeft.set(signed, uses);
      return redirect(signed);
    }
    const left = usesLeft.get(request.path) ?? 0;
    usesLeft.set(request.path, left - 1);
    return left > 0 ? honest(request) : refusal;
  };
}

export const redirectsTimes =
  (honest: Responder, hops: number): Responder =>
  (request) => {
    const hop = Number(/hop=(\d+)/.exec(request.path)?.[1] ?? 0);
    return hop < hops ? redirect(`/file.bin?hop=${hop + 1}`) : honest(request);
  };

export const demandsHeaders =
  (honest: Responder, wanted: Record<string, RegExp>, status = 403): Responder =>
  (request) =>
    Object.entries(wanted).every(([name, pattern]) => pattern.test(String(request.headers[name] ?? '')))
      ? honest(request)
      : { status };
