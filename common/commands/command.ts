import { z } from 'zod';
import { MAX_FOLDER_DEPTH, MAX_PATTERN_LENGTH, MAX_PATTERNS } from '../folders.ts';
import { MAX_LINKS, MAX_URL_LENGTH } from '../limits.ts';

export interface Command<Input extends z.ZodType, Result> {
  input: Input;
  /** Carries the type only. */
  result?: () => Result;
}

export const command =
  <Result = void>() =>
  <Input extends z.ZodType>(input: Input): Command<Input, Result> => ({ input });

export const url = z.string().min(1).max(MAX_URL_LENGTH);
export const id = z.string().min(1).max(64);
export const word = z.string().trim().min(1).max(512);
export const signInInput = z.strictObject({ provider: z.enum(['google']) });
export const nothing = z.strictObject({});
export const one = z.strictObject({ id });
export const some = z.strictObject({ ids: z.array(id) });

const globs = z.array(z.string().min(1).max(MAX_PATTERN_LENGTH)).max(MAX_PATTERNS);

export const recursiveOptions = z.strictObject({
  include: globs.optional(),
  exclude: globs.optional(),
  depth: z.int().min(1).max(MAX_FOLDER_DEPTH).optional(),
  only: z.array(url).min(1).max(MAX_LINKS).optional(),
});

export const videoOptions = z.strictObject({
  quality: z.union([z.enum(['best', 'audio']), z.int().min(1)]).optional(),
  audioLanguage: word.optional(),
  allowsGaps: z.boolean().optional(),
});
