const EXTENSION = /(?<=.)(\.tar)?\.[^.\s#]{1,16}$/iu;

/** With its dot; `.tar.gz` counts as one. */
export const extensionOf = (name: string): string => EXTENSION.exec(name)?.[0] ?? '';

/**
 * The name of one file in a batch. The number takes the place of a run of `#`, or else follows the name, and is
 * padded so that the files sort. A pattern without an extension takes the one in `linkName`.
 */
export function batchName(pattern: string, number: number, count: number, linkName: string): string {
  const extension = extensionOf(pattern);
  const stem = pattern.slice(0, pattern.length - extension.length);
  const digits = (least: number): string => String(number).padStart(Math.max(least, String(count).length), '0');
  const numbered = stem.includes('#') ? stem.replace(/#+/, (run) => digits(run.length)) : `${stem} ${digits(1)}`;
  return numbered + (extension || extensionOf(linkName));
}
