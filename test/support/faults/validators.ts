import type { Content } from '../content.ts';
import { type FileOptions, LAST_MODIFIED, type Reply, type Request, type Responder, serveFile } from '../reply.ts';
import { PACED } from '../samples.ts';

export type ServerKind = (file: Content, options?: FileOptions) => Responder;

const withValidators =
  (validators: (file: Content, request: Request) => Reply['headers']): ServerKind =>
  (file, options = PACED) =>
  (request) =>
    serveFile(file, { ...options, headers: validators(file, request) })(request);

const withoutCondition = (request: Request): Request => ({
  ...request,
  headers: { ...request.headers, 'if-range': undefined },
});

const dateAfter = (seconds: number) => new Date(Date.parse(LAST_MODIFIED) + seconds * 1000).toUTCString();

export const hasStrongEtag = withValidators(() => ({}));
export const hasWeakEtag = withValidators((file) => ({ etag: `W/"${file.version}"` }));
export const hasUnquotedEtag = withValidators((file) => ({ etag: file.version }));
export const hasNoValidators = withValidators(() => ({ etag: undefined, 'last-modified': undefined }));
export const hasConstantWeakEtag = withValidators(() => ({ etag: 'W/"same"', 'last-modified': undefined }));
export const hasEtagPerNode = withValidators((file, { index }) => ({ etag: `"node${index % 3}-${file.version}"` }));

export const hasOnlyDate = withValidators((file) => ({
  etag: undefined,
  'last-modified': dateAfter(Number.parseInt(file.version.slice(0, 5), 16)),
}));

/** As a script does that sends the time of the request. */
export const hasNewDateEachTime = withValidators((_, { at }) => ({
  etag: undefined,
  'last-modified': new Date(at).toUTCString(),
}));

export const ignoresIfRange: ServerKind = (file, options) => (request) =>
  hasStrongEtag(file, options)(withoutCondition(request));

export const takesOnlyDatesInIfRange: ServerKind = (file, options) => (request) =>
  hasStrongEtag(file, options)(request.headers['if-range']?.includes('"') ? { ...request, range: null } : request);

export const alternatesVersions =
  (one: Content, other: Content): Responder =>
  (request) =>
    ignoresIfRange(request.index % 2 === 0 ? one : other)(request);
