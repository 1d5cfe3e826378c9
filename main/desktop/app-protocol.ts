import { extname, join } from 'node:path';
import { protocol } from 'electron';
import { contentType } from 'mime-types';
import { API_ROOT } from '../../common/api-paths.ts';
import { PAGE_POLICY_HEADER } from '../../common/page-policy.ts';
import type { Service } from '../service/service.ts';
import { WINDOW_DIR } from './bundled-files.ts';
import { chosenLanguage } from './preferences/language.ts';

// An imported `fs` cannot read the app's archive: see scripts/original-fs.js.
const { readFile } = process.getBuiltinModule('node:fs/promises');

// A page on file:// may read other local files; one on its own scheme sees only what is served here.
const SCHEME = 'app';
const APP_ROOT = `${SCHEME}://sluice/`;
export const PAGE_URL = `${APP_ROOT}index.html`;

const STREAM_URL = new RegExp(`^${SCHEME}://sluice${API_ROOT}/downloads/([\\w-]+)/stream(\\?|$)`);

export const isAppUrl = (url: string): boolean => url.startsWith(APP_ROOT);

/** The page cannot find the system's language itself: a package has only Chromium's English. */
const withLanguage = (page: string): string => page.replace('<html lang="en">', `<html lang="${chosenLanguage()}">`);

/** Must run before the app is ready. */
export function registerAppScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true, stream: true } },
  ]);
}

export function serveRenderer(service: Promise<Service>): void {
  protocol.handle(SCHEME, async (request) => {
    const { url } = request;
    const id = STREAM_URL.exec(url)?.[1];
    if (id) return (await import('./window-stream.ts')).answerWindowStream((await service).streams, id, request);
    // The parser has removed dot segments and escapes stay undecoded, so the path cannot leave the folder.
    const file = join(WINDOW_DIR, new URL(url).pathname);
    const body = isAppUrl(url) ? await readFile(file).catch(() => null) : null;
    if (!body) return new Response(null, { status: 404 });
    return new Response(url === PAGE_URL ? withLanguage(body.toString()) : new Uint8Array(body), {
      headers: {
        'content-type': contentType(extname(file)) || 'application/octet-stream',
        'content-security-policy': PAGE_POLICY_HEADER,
        'x-content-type-options': 'nosniff',
      },
    });
  });
}
