import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { plainText } from '../../../common/format.ts';

export const canAsk = (): boolean => Boolean(process.stdin.isTTY && process.stderr.isTTY);

/** Reads a line without showing it. Empty if the user gives up. */
export function askPassword(question: string, signal: AbortSignal): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0, signal });
  process.stderr.write(plainText(question));
  return new Promise((resolve) => {
    let answer = '';
    lines.on('line', (line) => {
      answer = line;
      lines.close();
    });
    // While a line is read, Ctrl-C arrives as a key.
    lines.on('SIGINT', () => process.emit('SIGINT', 'SIGINT'));
    lines.on('close', () => {
      process.stderr.write('\n');
      resolve(answer);
    });
  });
}
