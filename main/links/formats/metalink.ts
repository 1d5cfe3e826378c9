import { MAX_MIRRORS } from '../../../common/limits.ts';
import { hasKnownScheme } from '../../../common/schemes.ts';
import type { Collector, Entry } from '../collector.ts';
import { fieldNamed, setField } from '../fields.ts';
import { visitTags } from './markup.ts';

const LOWEST_PRIORITY = 999_999;

/** Metalink 4 (RFC 5854), and version 3, which differs only in how it ranks sources. */
export function readMetalink(source: string, found: Collector): void {
  let file: Entry | undefined;
  let sources: { url: string; rank: number }[] = [];
  let isInPieces = false;
  visitTags(source, true, ({ name, attributes, line, text }) => {
    if (name === 'file') {
      if (file) found.lose(file.line, file.name ?? '', 'This file has no HTTP, FTP or SFTP link.');
      [file, sources] = [{ line, url: '', name: attributes.get('name') }, []];
    } else if (name === 'pieces' || name === '/pieces') isInPieces = name === 'pieces';
    else if (file && name === 'hash' && !isInPieces) {
      if (fieldNamed(attributes.get('type') ?? '') === 'checksum')
        setField(file, 'checksum', `${attributes.get('type')}:${text.trim()}`);
    } else if (name === 'url' && hasKnownScheme(text.trim()) && attributes.get('type') !== 'bittorrent') {
      const rank = Number(attributes.get('priority')) || -Number(attributes.get('preference')) || LOWEST_PRIORITY;
      sources.push({ url: text.trim(), rank });
    } else if (file && name === '/file') {
      const [url, ...mirrors] = sources.sort((a, b) => a.rank - b.rank).map(({ url }) => url);
      if (url) found.add({ ...file, url, mirrors: mirrors.slice(0, MAX_MIRRORS) });
      else found.lose(file.line, file.name ?? '', 'This file has no HTTP, FTP or SFTP link.');
      file = undefined;
    }
  });
  if (file) found.lose(file.line, file.name ?? '', 'The Metalink ends in the middle of this file.');
}
