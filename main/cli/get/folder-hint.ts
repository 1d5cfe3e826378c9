import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { type Message, msg } from '../../../common/message.ts';
import { isProviderFolder } from '../../providers/registry.ts';
import { LISTING_HEAD_BYTES, looksLikeListing } from '../../providers/web-folder/sniff.ts';
import type { DownloadRecord } from '../../queue/record.ts';

function headOf(path: string): string {
  const buffer = Buffer.alloc(LISTING_HEAD_BYTES);
  try {
    const file = openSync(path, 'r');
    try {
      return buffer.toString('utf8', 0, readSync(file, buffer));
    } finally {
      closeSync(file);
    }
  } catch {
    return '';
  }
}

/** For a download that has saved a folder's listing, when the user more likely wanted its files. */
export function folderHint({ url, dir, name, recursive, groupId, isGroup }: DownloadRecord): Message | undefined {
  if (recursive || groupId || isGroup || !url.startsWith('http')) return undefined;
  if (isProviderFolder(new URL(url)) && /^\s*<(!doctype html|html)/i.test(headOf(join(dir, name))))
    return msg`This is the page of a repository. To download its files, add --recursive.`;
  const mayBeListing = /\/(\?|$)/.test(url) || /^[^.]*$|\.(html|xml|json)$/.test(name);
  if (!mayBeListing || !looksLikeListing(headOf(join(dir, name)))) return undefined;
  return msg`This page lists a folder. To download the folder's files, add --recursive.`;
}
