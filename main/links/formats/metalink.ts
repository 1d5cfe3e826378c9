import { MAX_MIRRORS } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { hasKnownScheme } from '../../../common/schemes.ts';
import type { Collector, Entry } from '../collector.ts';
import { fieldNamed, setField } from '../fields.ts';
import { visitXml } from './xml.ts';

const LOWEST_PRIORITY = 999_999;

/** Metalink 4 (RFC 5854) and version 3. Publishers and licences have a `url` too, and pieces have a `hash`. */
export function readMetalink(source: string, found: Collector): void {
  let file: Entry = { line: 1, url: '' };
  let sources: { url: string; rank: number }[] = [];
  visitXml(source, 'Metalink', ({ name, attributes, line, text }, parents) => {
    const type = attributes.get('type') ?? '';
    const isOfFile = /^(?:file|resources|verification)$/.test(parents.at(-1)?.name ?? '');
    if (name === 'file') [file, sources] = [{ line, url: '', name: attributes.get('name') }, []];
    else if (name === '/file') {
      const [url, ...mirrors] = sources.sort((a, b) => a.rank - b.rank).map(({ url }) => url);
      if (url) found.add({ ...file, url, mirrors: mirrors.slice(0, MAX_MIRRORS) });
      else found.lose(file.line, file.name ?? '', msg`This file has no HTTP, FTP or SFTP link.`);
    } else if (!isOfFile) return;
    else if (name === 'size') file.size = Number(text);
    else if (name === 'hash' && fieldNamed(type) === 'checksum') setField(file, 'checksum', `${type}:${text.trim()}`);
    else if (name === 'url' && hasKnownScheme(text.trim()) && type !== 'bittorrent') {
      const rank = Number(attributes.get('priority')) || -Number(attributes.get('preference')) || LOWEST_PRIORITY;
      sources.push({ url: text.trim(), rank });
    }
  });
}
