import { KiB, MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { type Reply, serveFile } from '../support/reply.ts';

/** Just over the size from which downloads are captured. */
export const BIG = seededContent(MiB + 200 * KiB + 7, 'big');
export const ATTACHMENT = { 'content-disposition': 'attachment' };

export const sendBig = (headers?: Reply['headers'], rate?: number) => serveFile(BIG, { headers, rate });
