import { KiB } from '../../../common/limits.ts';
import { type Content, contentOf } from '../content.ts';
import { partialReply, type Reply, type Request, type Responder, wholeReply, withHeaders } from '../reply.ts';
import { PACED } from '../samples.ts';

type Range = NonNullable<Request['range']>;

const answersRanges =
  (file: Content, answer: (range: Range, request: Request) => Reply): Responder =>
  (request) =>
    request.range ? answer(request.range, request) : wholeReply(file, PACED);

const slice = (file: Content, { start, end }: Range, headers?: Reply['headers']) =>
  partialReply(file, start, end, { ...PACED, headers });

export const ignoresRanges = (file: Content) => answersRanges(file, () => wholeReply(file, PACED));

export const refusesRanges = (file: Content, status: number) => answersRanges(file, () => ({ status }));

export const honoursOnlyRangesFromZero = (file: Content) =>
  answersRanges(file, (range) => (range.start === 0 ? slice(file, range) : wholeReply(file, PACED)));

export const honoursRangesOnSomeNodes = (file: Content) =>
  answersRanges(file, (range, { index }) => (index % 2 === 0 ? slice(file, range) : wholeReply(file, PACED)));

export const hidesRangeSupport = (file: Content) =>
  answersRanges(file, (range) =>
    range.start === 0
      ? withHeaders(wholeReply(file, PACED), { 'accept-ranges': undefined })
      : slice(file, range, { 'accept-ranges': undefined }),
  );

export const roundsRangesDown = (file: Content) =>
  answersRanges(file, ({ start, end }) => slice(file, { start: start - (start % 100_000), end }));

export const shortensRanges = (file: Content) =>
  answersRanges(file, ({ start, end }) => slice(file, { start, end: Math.min(end, start + 200 * KiB) }));

export const ignoresRangeEnds = (file: Content) =>
  answersRanges(file, ({ start }) => slice(file, { start, end: Infinity }));

export const startsEveryRangeAtZero = (file: Content) =>
  answersRanges(file, () => slice(file, { start: 0, end: Infinity }));

export const startsRangesLate = (file: Content) =>
  answersRanges(file, ({ start, end }) =>
    slice(file, start === 0 ? { start, end } : { start: start + 9, end: end + 9 }),
  );

export const omitsRangeLength = (file: Content) =>
  answersRanges(file, (range) => slice(file, range, { 'content-length': undefined }));

export const omitsContentRange = (file: Content) =>
  answersRanges(file, (range) => slice(file, range, { 'content-range': undefined }));

export const sendsWholeFileAsBare206 = (file: Content) =>
  answersRanges(file, () => ({ ...wholeReply(file, PACED), status: 206 }));

export const labelsLaterRanges = (file: Content, label: (honest: string) => string) =>
  answersRanges(file, (range) => {
    const reply = slice(file, range);
    if (range.start === 0) return reply;
    return withHeaders(reply, { 'content-range': label(String(reply.headers?.['content-range'])) });
  });

export const hidesTotal = (file: Content, honest = shortensRanges(file)): Responder => {
  return (request) => {
    const reply = honest(request);
    if (reply.status !== 206) return reply;
    return withHeaders(reply, { 'content-range': String(reply.headers?.['content-range']).replace(/\d+$/, '*') });
  };
};

export const labelsSlicesAs200 = (file: Content) =>
  answersRanges(file, (range) => ({ ...slice(file, range, { 'content-range': undefined }), status: 200 }));

export const endsRangesEarly = (file: Content) =>
  answersRanges(file, (range) => ({
    ...slice(file, range, { 'content-length': undefined }),
    stop: { after: 500 * KiB, by: 'end' },
  }));

function withBody(reply: Reply, ...pieces: (Buffer | string)[]): Reply {
  const content = contentOf(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
  return { ...reply, body: { content, start: 0, end: content.size } };
}

export const appendsJunkToRanges = (file: Content) =>
  answersRanges(file, ({ start, end: wantedEnd }) => {
    const end = Math.min(wantedEnd, start + 600 * KiB, file.size);
    const reply = slice(file, { start, end }, { 'content-length': undefined });
    return withBody(reply, file.read(start, end), '<!-- served in 3 ms -->');
  });

export const wrapsLaterRangesInMultipart = (file: Content) =>
  answersRanges(file, (range) => {
    const reply = slice(file, range);
    if (range.start === 0) return reply;
    const head = `--cut\r\nContent-Range: ${reply.headers?.['content-range']}\r\n\r\n`;
    return withHeaders(withBody(reply, head, file.read(range.start, reply.body?.end), '\r\n--cut--\r\n'), {
      'content-type': 'multipart/byteranges; boundary=cut',
      'content-length': undefined,
      'content-range': undefined,
    });
  });
