import { stat } from 'node:fs/promises';
import type { ChecksumResult } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { fileIdOf, replaceFile, syncFolder } from '../../files/durable.ts';
import { hashFile } from '../../files/hasher.ts';
import { usableName } from '../../files/names/name-in-url.ts';
import { publish } from '../disk/publish.ts';
import type { Finished, Job, Listener } from '../task.ts';
import type { JoinResult } from './join/protocol.ts';
import { joinSubtitles, type SubtitleSegment } from './subtitles.ts';
import type { TrackState } from './track-state.ts';
import type { VideoFiles } from './video-files.ts';
import { nameIn, stemOf } from './video-name.ts';

export interface Joined extends JoinResult {
  tracks: TrackState[];
}

async function subtitleSegments(
  { store }: VideoFiles,
  track: TrackState,
  { offsets }: Joined,
): Promise<SubtitleSegment[] | undefined> {
  const segments: SubtitleSegment[] = [];
  const starts = new Map<number, number>();
  for (const { id, state, start, segment } of track.items) {
    const entry = state === 'stored' ? store?.entries.get(id) : undefined;
    const data = entry && (await store?.read(entry.span));
    if (!data) return undefined;
    if (!starts.has(segment.timeline)) starts.set(segment.timeline, start);
    const [firstOffset = 0] = offsets.values();
    segments.push({
      data,
      offset: offsets.get(segment.timeline) ?? firstOffset,
      timelineStart: starts.get(segment.timeline) ?? 0,
    });
  }
  return segments;
}

/** Subtitles with a hole are left out, and the video is saved all the same. */
async function saveSubtitles(files: VideoFiles, joined: Joined, name: string, listener: Listener): Promise<void> {
  for (const track of joined.tracks.filter(({ kind }) => kind === 'subtitles')) {
    const language = usableName(track.label).slice(0, 24) || 'und';
    const segments = track.listed?.error ? undefined : await subtitleSegments(files, track, joined);
    const text = segments && joinSubtitles(segments);
    if (!text) {
      listener.note(
        segments
          ? msg`The subtitles (${language}) are in a format that Sluice cannot save.`
          : msg`The subtitles (${language}) could not be fetched whole, so they are not saved.`,
      );
      continue;
    }
    await replaceFile(files.paths.draft, text.data);
    await publish(
      files.paths.draft,
      { dir: files.folder.path, name: `${stemOf(name)}.${language}.${text.extension}` },
      async () => {},
    );
  }
}

/** Gives the joined file its final name, puts the subtitles beside it, and removes the segments. */
export async function saveVideo(
  files: VideoFiles,
  joined: Joined,
  { job, listener, results, signal }: { job: Job; listener: Listener; results: ChecksumResult[]; signal: AbortSignal },
): Promise<Finished> {
  const { part } = files.paths;
  const dir = files.folder.path;
  if (job.checksum) {
    const { algorithm, hex } = job.checksum;
    const actual = await hashFile(part, algorithm, signal);
    results.push({ algorithm, expected: hex, actual, from: 'user' });
    if (actual !== hex)
      throw new SluiceError(
        'checksum-mismatch',
        msg`The joined video's ${algorithm} checksum is ${actual}, but the one given is ${hex}.`,
      );
  }
  await job.checkFolder?.(dir);
  const stats = await stat(part, { bigint: true });
  const fileId = fileIdOf(stats);
  const name = await publish(part, { dir, name: nameIn(joined.container, files.name) }, (name) =>
    listener.publishing({ name, fileId }),
  );
  await saveSubtitles(files, joined, name, listener);
  await syncFolder(dir);
  await files.remove().catch(() => {});
  return { name, size: Number(stats.size) };
}
