import type { z } from 'zod';
import { type CommandInput, type CommandName, type CommandResult, commands, type Handlers } from './contract.ts';
import { SluiceError } from './errors.ts';
import { inputProblem } from './input-problem.ts';

/** Parses untrusted input, or throws an error that names the field. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.infer<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new SluiceError('invalid-input', inputProblem(parsed.error.issues[0] as z.core.$ZodIssue));
}

export async function runCommand<Names extends CommandName, Name extends Names>(
  handlers: Handlers<Names>,
  name: Name,
  input: unknown,
): Promise<CommandResult<Name>> {
  return handlers[name](parseInput(commands[name].input, input) as CommandInput<Name>);
}
