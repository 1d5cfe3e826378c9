import type { FileKind } from '../../common/file-kind.ts';
import { t } from '../language/t.ts';

/** Apart from `KIND_NAMES`, which name folders on the disk and so must not change with the language. */
export const KIND_LABELS: Record<FileKind, string> = {
  archive: t`Archives`,
  video: t`Video`,
  audio: t`Audio`,
  image: t`Images`,
  document: t`Documents`,
  data: t`Data`,
  program: t`Programs`,
  disk: t`Disk images`,
  other: t`Other`,
};
