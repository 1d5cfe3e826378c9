import { createHash } from 'node:crypto';
import type { Content } from '../content.ts';

const NATIVE = 'application/vnd.google-apps.';

export interface Item {
  id: string;
  name: string;
  /** Left out for a file with `content`. */
  type?: 'folder' | 'document' | 'spreadsheet' | 'presentation' | 'drawing' | 'form' | 'shortcut';
  content?: Content;
  parent?: string;
  target?: string;
  /** The address of the one account that may read it. Left out, anyone with the link may. */
  owner?: string;
  resourceKey?: string;
  /** The account is a member of the drive only if the drive is itself an item. */
  driveId?: string;
  isShared?: boolean;
  trashed?: boolean;
  text?: string;
  md5?: string;
  trait?:
    | 'unscannable'
    | 'old-warning'
    | 'quota'
    | 'quota-after-warning'
    | 'endless-warning'
    | 'foreign-form'
    | 'disabled'
    | 'large-export';
}

export const FORMATS = {
  document: { docx: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document', pdf: 'application/pdf' },
  spreadsheet: {
    xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    pdf: 'application/pdf',
    csv: 'text/csv',
  },
  presentation: {
    pptx: 'application/vnd.openxmlformats-officedocument.presentationml.presentation',
    pdf: 'application/pdf',
    png: 'image/png',
  },
  drawing: { pdf: 'application/pdf', png: 'image/png', svg: 'image/svg+xml' },
};

export const exportedText = (id: string, extension: string) => `${id} as ${extension}`;

const mimeTypeOf = ({ type }: Item) => (type ? NATIVE + type : 'application/octet-stream');

export function metadataOf(item: Item, items: Item[]) {
  const { id, name, content, resourceKey, driveId, type } = item;
  const target = items.find((other) => other.id === item.target);
  const exportLink = (extension) => `https://docs.google.com/feeds/download/Export?id=${id}&exportFormat=${extension}`;
  return {
    id,
    name,
    mimeType: mimeTypeOf(item),
    modifiedTime: '2024-03-05T10:20:30.000Z',
    trashed: item.trashed ?? false,
    resourceKey,
    driveId,
    size: content ? String(content.size) : FORMATS[type] && '1024',
    md5Checksum: content && (item.md5 ?? createHash('md5').update(content.read()).digest('hex')),
    sha256Checksum: undefined,
    shortcutDetails: item.target && {
      targetId: item.target,
      targetMimeType: target && mimeTypeOf(target),
      targetResourceKey: target?.resourceKey,
    },
    exportLinks:
      FORMATS[type] &&
      Object.fromEntries(Object.entries(FORMATS[type]).map(([extension, mime]) => [mime, exportLink(extension)])),
  };
}
