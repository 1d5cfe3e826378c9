import { toProblem } from '../../common/errors.ts';
import { streamReply } from '../service/streams/stream-reply.ts';
import type { Streams } from '../service/streams/streams.ts';

/** Gives the window's player a download's bytes from the app's own origin, so it needs no port and no API. */
export async function answerWindowStream(streams: Streams, id: string, request: Request): Promise<Response> {
  const gone = new AbortController();
  try {
    const { status, headers, body } = await streamReply(streams, {
      id,
      player: new URL(request.url).searchParams.get('player') ?? undefined,
      method: request.method,
      header: (name) => request.headers.get(name),
      signal: gone.signal,
    });
    const stream =
      body &&
      new ReadableStream<Uint8Array>({
        async pull(controller) {
          const { done, value } = await body.next();
          if (done) controller.close();
          else controller.enqueue(value);
        },
        cancel: () => gone.abort(),
      });
    return new Response(stream, { status, headers });
  } catch (error) {
    return new Response(toProblem(error).message, { status: 409 });
  }
}
