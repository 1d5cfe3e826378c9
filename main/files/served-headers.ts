import contentDisposition from 'content-disposition';
import mime from 'mime-types';

/** Types that cannot run a script on the origin that serves them, which SVG can. */
const MEDIA = /^(video\/|audio\/|application\/mp4$|image\/(png|jpeg|gif|webp|avif|bmp)$)/;

/** For serving a downloaded file. A browser may show it only if it is media, and never as a page. */
export function fileHeaders(name: string, wantsInline: boolean): Record<string, string> {
  const type = mime.lookup(name) || '';
  const isMedia = MEDIA.test(type);
  return {
    'content-type': isMedia ? type : 'application/octet-stream',
    'content-disposition': contentDisposition(name, {
      type: isMedia && wantsInline ? 'inline' : 'attachment',
      fallback: name.replace(/[^ -~]/g, '_'),
    }),
    'content-security-policy': "default-src 'none'; media-src 'self'; img-src 'self'; style-src 'unsafe-inline'",
    'x-content-type-options': 'nosniff',
  };
}
