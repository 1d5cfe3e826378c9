import { plainText } from '../../common/format.ts';

export function say(text: string): void {
  process.stdout.write(`${plainText(text)}\n`);
}

export function warn(message: string): void {
  process.stderr.write(`sluice: ${plainText(message.trim())}\n`);
}
