// All that the rest of Sluice may import from the engine.
export { partPaths } from './disk/part-paths.ts';
export { readFileAt, savedBytes } from './disk/read-part.ts';
export { savedRanges } from './disk/recover.ts';
export { Engine } from './engine.ts';
export type { SeenFile } from './file/version/seen-file.ts';
export type { Vetting } from './file/vetting.ts';
export { type ArrivedBytes, type Readers, ReaderTable } from './readers.ts';
export type {
  Finished,
  Job,
  Listener,
  Progress,
  Publishing,
  Task,
  TaskLimits,
} from './task.ts';
export { type FirstAnswer, LargerThanExpected } from './task.ts';
export { streamChoices, type TaskKind, taskType } from './task-types.ts';
export { transportFor } from './transports/registry.ts';
export { PLAYLIST_HEAD_BYTES, playlistFormat } from './video/playlist-format.ts';
