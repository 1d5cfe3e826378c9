import { plainText } from '../../../common/format.ts';
import { barReporter } from './bars.ts';
import type { ReportedEvent, Reporter } from './events.ts';
import type { GetFlags } from './flags.ts';
import { lineFor } from './lines.ts';

function printJson({ unchanged: _, ...event }: ReportedEvent): void {
  // JSON leaves these as they are, and a terminal obeys them.
  const text = JSON.stringify(event).replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
  process.stdout.write(`${text}\n`);
}

/** Results go to standard output, and everything else to standard error. */
function printLine(event: ReportedEvent): void {
  const line = lineFor(event);
  if (line)
    (event.event === 'completed' || event.event === 'extracted' ? process.stdout : process.stderr).write(
      `${plainText(line)}\n`,
    );
}

const printing = (print: (event: ReportedEvent) => void, everyMs: number): Reporter => ({
  everyMs,
  report: print,
  progress(running) {
    for (const event of running) print(event);
  },
});

export function reporterFor({ json, quiet }: GetFlags): Reporter {
  if (json) return printing(printJson, 250);
  if (quiet) return printing((event) => 'error' in event && printLine(event), 60_000);
  return process.stderr.isTTY && process.env.TERM !== 'dumb' ? barReporter(printLine) : printing(printLine, 5000);
}
