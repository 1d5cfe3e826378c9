import { extensionOf } from '../../../common/numbered-names.ts';
import { safeName } from './file-name.ts';

/** These name the program that sent a file, and say nothing about the file. */
const SCRIPT_EXTENSION = /^\.(php\d?|phtml|aspx?|as[hm]x|axd|jspx?|jsf|cf[mc]|f?cgi|pl|do|action)$/i;
const PAGE_EXTENSION = /^\.[sx]?html?$/i;
/** `2401.12345v2` and `tool-1.2.3` end in a number, whereas `disk1.001` is a volume and `disk1.7z` an archive. */
const VERSION_ENDING = /\d\.(?!0\d\d$)\d+(v\d+|[-_+][^.]*)?$/;

/** Servers send these for any file that is to be saved and not shown. */
const GENERIC_TYPE = /^$|\/(octet-stream|x-msdownload|x-msdos-program)$/;
const TEXT_TYPE = /^text\/|[/+]xml$/;

/** Where the table of mime-types puts a rare extension first, or lacks a type that servers do send. */
const USUAL_EXTENSIONS = new Map([
  ['application/x-gzip', 'gz'],
  ['application/x-pdf', 'pdf'],
  ['application/x-zip', 'zip'],
  ['application/zstd', 'zst'],
  ['audio/flac', 'flac'],
  ['audio/mpeg', 'mp3'],
  ['audio/ogg', 'ogg'],
  ['image/jpg', 'jpg'],
  ['image/pjpeg', 'jpg'],
  ['video/quicktime', 'mov'],
]);

/** The extensions of a content type, each with its dot and the usual one first. */
export async function extensionsFor(type: string): Promise<string[]> {
  if (GENERIC_TYPE.test(type)) return [];
  const { extensions } = (await import('mime-types')).default;
  const known = Object.hasOwn(extensions, type) ? extensions[type] : undefined;
  return [USUAL_EXTENSIONS.get(type) ?? [], known ?? []].flat().map((extension) => `.${extension}`);
}

/**
 * Gives a name from a URL the extension of its content type, if it has none or a script's. Any other extension stays,
 * because servers are wrong about types more often than about names: an .apk is often sent as a ZIP.
 */
export async function withTypeExtension(name: string, type: string, hasQuery: boolean): Promise<string> {
  const extension = VERSION_ENDING.test(name) ? '' : extensionOf(name);
  const isScript = SCRIPT_EXTENSION.test(extension);
  const isPageName = PAGE_EXTENSION.test(extension) && !TEXT_TYPE.test(type);
  if (extension && !isScript && !isPageName) return name;
  // `README` and a script's own source are plain text too. Only a query shows that the script ran.
  if (type === 'text/plain' && !(isScript && hasQuery)) return name;
  const fitting = await extensionsFor(type);
  const fits = (text: string): boolean => fitting.some((ending) => text.toLowerCase().endsWith(ending));
  if (fitting.length === 0 || fits(name)) return name;
  const stem = name.slice(0, name.length - extension.length);
  return safeName(fits(stem) ? stem : stem + fitting[0]);
}
