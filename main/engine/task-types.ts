import type { StreamChoices } from '../../common/video.ts';
import { discardPartial } from './disk/recover.ts';
import type { Engine } from './engine.ts';
import { FileTask } from './file/file-task.ts';
import type { Job, TaskType } from './task.ts';

const fileTask: TaskType = {
  create: (engine, job, listener) => new FileTask(engine, job, listener),
  discard: discardPartial,
};

/** A type with libraries of its own is imported here when first used. */
const TASK_TYPES = {
  file: async () => fileTask,
  video: async () => (await import('./video/video-task.ts')).videoTask,
} satisfies Record<string, () => Promise<TaskType>>;

/** Stored with a download's record. Left out, it is a file. */
export type TaskKind = keyof typeof TASK_TYPES;

export const taskType = (kind: TaskKind = 'file'): Promise<TaskType> => TASK_TYPES[kind]();

/** Reads the playlist at the job's source, and tells what can be chosen in it. */
export const streamChoices = async (
  engine: Engine,
  job: Pick<Job, 'source' | 'network'>,
  signal: AbortSignal,
): Promise<StreamChoices> => (await import('./video/stream-choices.ts')).streamChoices(engine, job, signal);
