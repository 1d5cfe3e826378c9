import { discardPartial } from './disk/recover.ts';
import type { Engine } from './engine.ts';
import { FileTask } from './file/file-task.ts';
import type { Job, Listener, PartialData, Task } from './task.ts';

/** A kind of download: how to run one, and how to remove what a stopped one has left. */
export interface TaskType {
  create(engine: Engine, job: Job, listener: Listener): Task;
  discard(partial: PartialData): Promise<void>;
}

const fileTask: TaskType = {
  create: (engine, job, listener) => new FileTask(engine, job, listener),
  discard: discardPartial,
};

/** A type with libraries of its own is imported here when first used. */
const TASK_TYPES = { file: async () => fileTask } satisfies Record<string, () => Promise<TaskType>>;

/** Stored with a download's record. Left out, it is a file. */
export type TaskKind = keyof typeof TASK_TYPES;

export const taskType = (kind: TaskKind = 'file'): Promise<TaskType> => TASK_TYPES[kind]();
