import type { Handlers } from '../../common/contract.ts';
import { aria2Checksum } from '../files/checksum.ts';
import { readLinks } from '../links/read-links.ts';
import { publicLink } from '../links/url.ts';
import type { Queue } from '../queue/queue.ts';
import type { DownloadRecord } from '../queue/record.ts';

/** aria2's input format, which keeps names, checksums and mirrors. Passwords and headers are left out. */
function entryOf({ url, mirrors = [], chosenName, checksum }: DownloadRecord): string {
  // Or the reader would take these for a pattern, or for punctuation between links.
  const isLiteral = /[[,;]/.test(url) && 'parameterized-uri=false';
  const options = [isLiteral, chosenName && `out=${chosenName}`, checksum && `checksum=${aria2Checksum(checksum)}`];
  // In a list, these end a link.
  const links = [url, ...mirrors].join('\t').replace(/["<>]/g, encodeURIComponent);
  return [links, ...options.filter(Boolean).map((option) => `  ${option}`)].join('\n');
}

/** Lists of links, in and out. */
export function listHandlers(queue: Queue): Handlers<'readLinks' | 'exportLinks'> {
  return {
    async readLinks(input) {
      const reading = await readLinks('text' in input ? input.text : Buffer.from(input.base64, 'base64'));
      const listed = new Set(queue.records().flatMap(({ url, status }) => (status === 'cancelled' ? [] : url)));
      const duplicates = reading.links.flatMap(({ url }, index) =>
        listed.size < listed.add(publicLink(url)).size ? [] : index,
      );
      return { ...reading, duplicates };
    },
    exportLinks({ ids }) {
      const records =
        ids?.map((id) => queue.get(id)) ??
        queue
          .records()
          .filter(({ groupId }) => !groupId)
          .sort((a, b) => a.order - b.order);
      return { text: records.map((record) => `${entryOf(record)}\n`).join('') };
    },
  };
}
