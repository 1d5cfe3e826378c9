import type { IncomingHttpHeaders } from 'node:http';

export const mediaType = (headers: IncomingHttpHeaders): string =>
  headers['content-type']?.split(';', 1)[0]?.trim().toLowerCase() ?? '';
