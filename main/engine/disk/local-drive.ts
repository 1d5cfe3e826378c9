import { statfs } from 'node:fs/promises';

/** Linux's numbers for ext2 to ext4, XFS, Btrfs, F2FS, ZFS, tmpfs and overlayfs. Other systems' are not stable. */
const LOCAL_TYPES = new Set([0xef53, 0x58465342, 0x9123683e, 0xf2f52010, 0x2fc12fc1, 0x01021994, 0x794c7630]);

/** Whether a folder is known to be on this computer's own drive, where looking a name up never waits for a network. */
export async function isOnLocalDrive(path: string): Promise<boolean> {
  const stats = process.platform === 'linux' ? await statfs(path).catch(() => undefined) : undefined;
  return stats !== undefined && LOCAL_TYPES.has(stats.type);
}
