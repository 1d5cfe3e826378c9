import { archivePart } from '../../../common/archives.ts';
import { SluiceError, toProblem } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { leftOutNote, notAnArchive } from '../../extract/errors.ts';
import { type Extracted, type ExtractOrder, extractArchive } from '../../extract/extract.ts';
import { partsOfSet } from '../../queue/archive-sets.ts';
import type { DownloadRecord } from '../../queue/record.ts';
import { askPassword, canAsk } from './ask-password.ts';
import type { ExtractionSummary, Reporter } from './events.ts';
import { ExtractedFolders } from './extracted-folders.ts';
import { subjectOf } from './queue-events.ts';

const MOST_QUESTIONS = 3;

/** `beforeAsking` clears the progress bar. */
async function extractAsking(order: ExtractOrder, beforeAsking: (reason: string) => void): Promise<Extracted> {
  let password = process.env.SLUICE_ARCHIVE_PASSWORD?.split(/[\r\n]/, 1)[0];
  for (let questions = 0; ; questions++) {
    try {
      return await extractArchive({ ...order, password });
    } catch (error) {
      if (!(error instanceof SluiceError) || error.code !== 'password-needed') throw error;
      if (!canAsk() && !password)
        throw new SluiceError(error.code, msg`${error} Give it in the variable SLUICE_ARCHIVE_PASSWORD.`);
      if (!canAsk() || questions === MOST_QUESTIONS) throw error;
      beforeAsking(error.message);
      password = await askPassword(`Password for ${order.name}: `, order.signal);
      if (!password) throw error;
    }
  }
}

/** Extracts the archives among a run's finished files, each set once. */
export async function extractAll(
  records: DownloadRecord[],
  reporter: Reporter,
  signal: AbortSignal,
): Promise<ExtractionSummary> {
  const summary = { extracted: 0, notExtracted: 0 };
  const finished = records.filter(({ status, isGroup }) => status === 'completed' && !isGroup);
  const archives = finished.filter(({ name }) => archivePart(name));
  const [only] = finished;
  if (only && records.length === 1 && archives.length === 0)
    reporter.report({ event: 'note', ...subjectOf(only), message: notAnArchive(only.name).message });
  const seen = new Set<DownloadRecord>();
  const folders = new ExtractedFolders();
  for (const record of archives) {
    if (seen.has(record)) continue;
    if (signal.aborted) return { ...summary, isInterrupted: true };
    const set = partsOfSet(record, archives);
    for (const part of set) seen.add(part);
    const subject = subjectOf(record);
    const note = (message: string): void => reporter.report({ event: 'note', ...subject, message });
    const parts = { dir: record.dir, names: set.map(({ name }) => name) };
    const earlier = folders.find(parts);
    if (earlier) {
      note(`It is already extracted, in ${earlier}.`);
      continue;
    }
    let shownAt = performance.now();
    function onProgress(fraction: number): void {
      if (performance.now() - shownAt < reporter.everyMs) return;
      shownAt = performance.now();
      reporter.report({ event: 'extracting', ...subject, fraction });
    }
    const deletable = record.extract?.deletesArchive ? parts.names : [];
    try {
      const order = { dir: record.dir, name: record.name, deletable, signal, onProgress };
      const { folder: path, files, size, leftOut } = await extractAsking(order, note);
      folders.add(parts, path);
      if (leftOut > 0) note(leftOutNote(leftOut).message);
      reporter.report({ event: 'extracted', ...subject, path, files, size, leftOut });
      summary.extracted++;
    } catch (error) {
      if (signal.aborted) return { ...summary, isInterrupted: true };
      reporter.report({ event: 'not-extracted', ...subject, error: toProblem(error) });
      summary.notExtracted++;
    }
  }
  return summary;
}
