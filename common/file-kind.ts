import { archivePart } from './archives.ts';

const EXTENSIONS = {
  archive: 'zip rar 7z tar gz tgz bz2 xz zst lz4 cab',
  video: 'mp4 mkv webm avi mov m4v mpg mpeg wmv flv',
  audio: 'mp3 flac wav ogg opus m4a m4b aac wma aiff',
  image: 'jpg jpeg png gif webp avif svg bmp tif tiff heic psd',
  document: 'pdf epub mobi txt md rtf doc docx odt ppt pptx odp xls xlsx ods',
  data: 'csv tsv json jsonl xml parquet sql sqlite db h5 npz safetensors gguf onnx',
  program: 'exe msi msix dmg pkg deb rpm apk appimage flatpak snap jar sh',
  disk: 'iso img vhd vhdx vmdk qcow2 ova',
};

export type FileKind = keyof typeof EXTENSIONS | 'other';

const KINDS = new Map(
  Object.entries(EXTENSIONS).flatMap(([kind, list]) =>
    list.split(' ').map((extension) => [`.${extension}`, kind as FileKind]),
  ),
);

/** A part such as `a.z01` is an archive, so that sorting by type keeps a set together. */
export const fileKind = (name: string): FileKind =>
  KINDS.get(name.slice(name.lastIndexOf('.')).toLowerCase()) ?? (archivePart(name) ? 'archive' : 'other');

/** For filters, and as the names of the optional subfolders. */
export const KIND_NAMES: Record<FileKind, string> = {
  archive: 'Archives',
  video: 'Video',
  audio: 'Audio',
  image: 'Images',
  document: 'Documents',
  data: 'Data',
  program: 'Programs',
  disk: 'Disk images',
  other: 'Other',
};
