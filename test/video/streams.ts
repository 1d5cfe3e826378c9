// Tiny streams made with ffmpeg, a server for them, and what ffmpeg decodes from the results.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const SECONDS = 6;
export const FRAMES_A_SECOND = 25;

/** No argument may hold a space. */
export async function ffmpeg(cwd: string, command: string): Promise<string> {
  mkdirSync(cwd, { recursive: true });
  const { stdout, stderr } = await promisify(execFile)('ffmpeg', ['-v', 'error', '-nostdin', ...command.split(' ')], {
    cwd,
  });
  if (stderr) throw new Error(`ffmpeg ${command}: ${stderr}`);
  return stdout;
}

const H264 = '-c:v libx264 -preset veryfast -g 25 -sc_threshold 0 -c:a aac -b:a 32k';

/** A key frame each second, with B-frames between. */
export const makeSource = (dir: string, name: string, { size = '96x64', tone = 440, codecs = H264 } = {}) =>
  ffmpeg(
    dir,
    `-f lavfi -i testsrc2=s=${size}:r=${FRAMES_A_SECOND}:d=${SECONDS} -f lavfi -i sine=f=${tone}:r=48000:d=${SECONDS} ${codecs} ${name}`,
  );

/** A hash of each decoded frame, and of each audio packet. */
export async function contentOf(path: string): Promise<{ frames: string[]; audio: string[] }> {
  const text = await ffmpeg(
    '.',
    `-i ${path} -map 0 -fps_mode passthrough -autoscale 0 -enc_time_base -1 -c:a copy -f framemd5 -`,
  );
  const hashesOf = (type: string): string[] => {
    const stream = new RegExp(`#media_type (\\d): ${type}`).exec(text)?.[1];
    return text
      .split('\n')
      .flatMap((line) => (line.startsWith(`${stream},`) ? [line.split(',')[5]?.trim() ?? ''] : []));
  };
  return { frames: hashesOf('video'), audio: hashesOf('audio') };
}

async function probe(path: string, entries: string): Promise<number[]> {
  const flags = ['-v', 'error', '-show_entries', entries, '-of', 'csv=p=0'];
  const { stdout } = await promisify(execFile)('ffprobe', [...flags, path]);
  return stdout.trim().split(/\s+/).map(Number.parseFloat);
}

export const secondsOf = async (path: string) => (await probe(path, 'format=duration'))[0];

/** When each stream begins. */
export const startsOf = (path: string) => probe(path, 'stream=start_time');

export interface Asked {
  path: string;
  query: URLSearchParams;
  /** How often this path has been asked for, this time included. */
  count: number;
  file: Buffer | undefined;
  request: IncomingMessage;
  response: ServerResponse;
}

/** Returns a body or a status in the file's place, `null` to leave the request to itself, or nothing. */
export type Meddler = (asked: Asked) => Buffer | string | number | null | undefined;

export async function serveFolder(root: string, meddle: Meddler = () => undefined) {
  const counts = new Map<string, number>();
  const server = createServer((request, response) => {
    const { pathname: path, searchParams: query } = new URL(request.url ?? '', 'http://localhost');
    const count = (counts.get(path) ?? 0) + 1;
    counts.set(path, count);
    const file = existsSync(join(root, path)) ? readFileSync(join(root, path)) : undefined;
    const answer = meddle({ path, query, count, file, request, response });
    if (answer === null) return;
    const chosen = answer ?? file ?? 404;
    if (typeof chosen === 'number') return void response.writeHead(chosen).end();
    const body = Buffer.from(chosen);
    const [, from, to] = /bytes=(\d+)-(\d+)/.exec(request.headers.range ?? '') ?? [];
    if (from === undefined) return void response.end(body);
    const end = Math.min(body.length - 1, Number(to));
    response
      .writeHead(206, { 'content-range': `bytes ${from}-${end}/${body.length}` })
      .end(body.subarray(Number(from), end + 1));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    counts,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
