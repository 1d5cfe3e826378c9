import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('..', import.meta.url)).replace(/[\\/]$/, '');
export const isRoot = process.getuid?.() === 0;

/** A problem with the machine, which one message explains better than a stack trace. */
export class SetupError extends Error {}

/** Runs a script's work and exits with the code that it returns. */
export async function runScript(work) {
  try {
    process.exitCode = await work();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
