// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the first bytes of binary formats are the subject here.

import { SluiceError } from '../../common/errors.ts';
import { type Message, msg } from '../../common/message.ts';

export const notRead = (format: string | Message): SluiceError =>
  new SluiceError(
    'invalid-input',
    msg`Sluice does not read links from ${format} files. Paste the links, or save them as text, CSV or .xlsx.`,
  );

export const tooManyLinks = (): SluiceError =>
  new SluiceError('limit-exceeded', msg`There are more than the limit of 100,000 links.`);
export const tooLarge = (): SluiceError =>
  new SluiceError('limit-exceeded', msg`The list is larger than the limit of 50 MB.`);

/** Formats that hold links among other things. Read as prose, they would give wrong ones. */
const SIGNATURES: [string | Message, RegExp][] = [
  ['PDF', /^%PDF-/],
  ['RTF', /^\{\\rtf/],
  [msg`Excel 97–2003 (.xls), Word 97–2003 (.doc) or password-protected Office`, /^\xd0\xcf\x11\xe0/],
  ['BitTorrent (.torrent)', /^d\d{1,2}:(?:announce|info|comment|creat|encoding|url-list|azureus)/],
  ['DLC', /^[A-Za-z\d+/]{200}[A-Za-z\d+/=]*\s*$/],
  [msg`compressed`, /^(?:\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)/],
  ['Safari .webarchive', /^bplist0[\s\S]{0,200}WebMainResource/],
  [msg`mail or MHTML`, /^(?=[\w-]+: )[\s\S]*^Content-Transfer-Encoding: *(?:quoted-printable|base64)/im],
];

const COMMANDS: [Message, RegExp][] = [
  [
    msg`Sluice does not read PowerShell commands. Use "Copy as cURL", or paste the link alone.`,
    /^[^\S\n]*(?:PS [^>\n]{0,200}> )?(?:\$\w+ ?= ?)?\(?(?:(?:Invoke-(?:WebRequest|RestMethod)|iwr|irm|Start-BitsTransfer) +[-"'$h]|New-Object +(?:Microsoft\.PowerShell|(?:System\.)?Net\.WebClient)|(?:wget|curl) (?:.{0,2000} )?-(?:Uri|OutFile) )/im,
  ],
  [
    msg`Sluice does not read fetch() calls. Use "Copy as cURL", or paste the link alone.`,
    /^[^\S\n]*(?:(?:const|let|var) \w+ = )?(?:await )?fetch\(\s*["'`]/m,
  ],
  [msg`This is an HLS playlist, whose links are the pieces of one video. Add the playlist's own link.`, /^#EXT-X-/m],
];

/** `head` is the start of a text, or of a file's bytes as Latin-1. */
export function refuseKnownFile(head: string): void {
  const [format] = SIGNATURES.find(([, signature]) => signature.exec(head)?.index === 0) ?? [];
  if (format) throw notRead(format);
}

export function refuseKnownText(head: string): void {
  const [message] = COMMANDS.find(([, pattern]) => pattern.test(head)) ?? [];
  if (message) throw new SluiceError('invalid-input', message);
}
