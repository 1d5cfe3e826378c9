import {
  Archive,
  Check,
  Database,
  Disc3,
  File,
  FileText,
  Film,
  Folder,
  Image,
  type LucideIcon,
  Music,
  Package,
} from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { type FileKind, fileKind } from '../../common/file-kind.ts';

export const KIND_ICONS: Record<FileKind, LucideIcon> = {
  archive: Archive,
  video: Film,
  audio: Music,
  image: Image,
  document: FileText,
  data: Database,
  program: Package,
  disk: Disc3,
  other: File,
};

interface FileIconProps {
  name: string;
  isFolder: boolean;
  /** A video has its playlist's name until that has been read. */
  isVideo?: boolean;
}

export const FileIcon = memo(function FileIcon({ name, isFolder, isVideo }: FileIconProps): ReactNode {
  const kind = fileKind(name);
  const Icon = isFolder ? Folder : KIND_ICONS[isVideo && kind === 'other' ? 'video' : kind];
  return (
    <div className="file-icon" aria-hidden>
      <Icon size={18} />
      <Check size={18} />
    </div>
  );
});
