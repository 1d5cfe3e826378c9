import { createHash } from 'node:crypto';
import { onTestFinished, vi } from 'vitest';
import { contentOf } from './content.ts';
import { type Reply, type Request, serveFile, wholeReply, withHeaders } from './reply.ts';
import { startServer } from './server.ts';

export const HUB_TOKEN = 'hf_secretsecret';
const PAGE_LENGTH = 3;

const hash = (algorithm: string, text: string): string => createHash(algorithm).update(text).digest('hex');
const blobId = (text: string): string => hash('sha1', `blob ${Buffer.byteLength(text)}\0${text}`);
const isLfs = (path: string): boolean => path.endsWith('.bin');
const json = (value: unknown, headers = {}): Reply =>
  wholeReply(contentOf(JSON.stringify(value)), { headers: { 'content-type': 'application/json', ...headers } });
const refusal = (status: number, code?: string): Reply => ({ ...json({}, { 'x-error-code': code }), status });

type Files = Record<string, string>;

function treeOf(files: Files, folder: string, isRecursive: boolean) {
  const entries = new Map<string, object>();
  for (const [path, text] of Object.entries(files)) {
    const names = path.split('/');
    for (let depth = 1; depth < names.length; depth++) {
      const above = names.slice(0, depth).join('/');
      entries.set(above, { type: 'directory', path: above, oid: hash('sha1', above), size: 0 });
    }
    const size = Buffer.byteLength(text);
    const lfs = isLfs(path) ? { oid: hash('sha256', text), size, pointerSize: 130 } : undefined;
    entries.set(path, { type: 'file', path, size, oid: blobId(lfs ? 'pointer' : text), lfs });
  }
  const prefix = folder && `${folder}/`;
  return [...entries]
    .filter(([path]) => path.startsWith(prefix) && (isRecursive || !path.slice(prefix.length).includes('/')))
    .map(([, entry]) => entry);
}

/** A hub with the repository `org/repo`, as a model and as a data set. Its `.bin` files lie on a second server. */
export async function startHub() {
  const commits = new Map<string, Files>();
  const branches = new Map<string, string>();
  const stored = new Map<string, string>();
  const served = (text: string, request: Request, headers = {}): Reply =>
    withHeaders(serveFile(contentOf(hub.alter(text)))(request), headers);
  const storage = await startServer((request) => served(stored.get(request.path) ?? '', request));

  function respond(request: Request): Reply {
    const url = new URL(server.url(request.path));
    const [, repo, view, escapedRevision = 'main', escapedPath = ''] =
      /^(?:\/api\/(?:models|datasets)|\/datasets)?\/([^/]+\/[^/]+)(?:\/(revision|tree|resolve)\/((?:refs\/pr\/)?[^/]+)(?:\/(.*))?)?$/.exec(
        url.pathname,
      ) ?? [];
    if (!view && !url.pathname.startsWith('/api/'))
      return wholeReply(contentOf('<!doctype html><html></html>'), { headers: { 'content-type': 'text/html' } });
    const { authorization } = request.headers;
    const isKnown = authorization === `Bearer ${HUB_TOKEN}`;
    if (authorization && !isKnown && authorization !== 'Bearer hf_stranger') return refusal(401);
    if (repo !== 'org/repo' || (hub.access === 'private' && !isKnown))
      return authorization ? refusal(404, 'RepoNotFound') : refusal(401);
    if (hub.access === 'gated' && view === 'resolve' && !isKnown)
      return refusal(authorization ? 403 : 401, 'GatedRepo');
    const [revision, path] = [escapedRevision, escapedPath].map(decodeURIComponent) as [string, string];
    const sha = branches.get(revision) ?? revision;
    const files = commits.get(sha);
    if (!files) return refusal(404, 'RevisionNotFound');

    if (view === 'tree') {
      const entries = treeOf(files, path, /^true$/i.test(url.searchParams.get('recursive') ?? ''));
      if (entries.length === 0) return refusal(404, 'EntryNotFound');
      const start = Number(url.searchParams.get('cursor'));
      url.searchParams.set('cursor', String(start + PAGE_LENGTH));
      const link = start + PAGE_LENGTH < entries.length ? `<${url}>; rel="next"` : undefined;
      return json(entries.slice(start, start + PAGE_LENGTH), { link });
    }
    if (view !== 'resolve')
      return json({ id: repo, sha, siblings: Object.keys(files).map((rfilename) => ({ rfilename })) });
    const text = files[path];
    if (text === undefined) return refusal(404, 'EntryNotFound');
    if (!isLfs(path)) return served(text, request, { 'x-repo-commit': sha, etag: `"${blobId(text)}"` });
    const oid = hash('sha256', text);
    stored.set(`/${oid}`, text);
    const linked = { 'x-linked-etag': `"${oid}"`, 'x-linked-size': Buffer.byteLength(text) };
    return {
      status: 302,
      headers: { location: `http://localhost:${storage.port}/${oid}`, 'x-repo-commit': sha, ...linked },
    };
  }

  const server = await startServer(respond);
  const hub = {
    server,
    storage,
    respond,
    access: 'public' as 'public' | 'gated' | 'private',
    /** Changes a file's bytes on their way out. */
    alter: (text: string): string => text,
    commit(branch: string, files: Files): string {
      const sha = hash('sha1', JSON.stringify(files));
      commits.set(sha, files);
      branches.set(branch, sha);
      return sha;
    },
    close: () => Promise.all([server.close(), storage.close()]),
  };
  return hub;
}

/** A hub for a service in this process. It is named in the environment, so a file can hold only one such test. */
export async function hubFor({ home }: { home: string }) {
  const hub = await startHub();
  vi.stubEnv('HF_ENDPOINT', hub.server.url('')).stubEnv('HF_HOME', home).stubEnv('HF_TOKEN', '');
  onTestFinished(async () => void (await hub.close()));
  return hub;
}
