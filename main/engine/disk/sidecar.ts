import type { ByteRange } from '../../../common/downloads.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { replaceFile } from '../../files/durable.ts';
import { readText } from '../../files/file-system.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import type { FileIdentity } from '../transports/transport.ts';

const VERSION = 1;

/** What is known of the file in a part file. */
export interface PartFacts {
  /** Fingerprint of the download that owns it. */
  key: string;
  /** Fingerprint of the user's link. */
  link: string;
  /** Fingerprint of the origin and path that `identity` came from, which a renewed signature leaves alone. */
  place: string;
  identity: FileIdentity;
  resumable: boolean;
  etagVaries: boolean;
  /** Where pieces meet. Present once a reply has failed to prove its version. */
  boundaries?: number[];
  /** Bytes from mirrors, or from replies that did not prove their version. They can be dropped without the rest. */
  unproven?: ByteRange[];
  /** Every byte is there, and of one version. */
  isWhole: boolean;
}

export interface Sidecar extends PartFacts {
  /** Of the file that is to get the final name. */
  fileId: string;
  /** Bytes that were synced before this was written. */
  ranges: ByteRange[];
}

export type SidecarReading =
  { state: 'sound'; sidecar: Sidecar } | { state: 'missing' | 'damaged' | 'newer'; sidecar?: undefined };

/** Two fields are stored under other names than the code has for them. */
interface StoredSidecar extends Omit<Sidecar, 'identity' | 'boundaries'> {
  identity: Omit<FileIdentity, 'lastModifiedIsRequestTime'> & { isDateFleeting: boolean };
  seams?: number[];
}

function toStored({
  identity: { lastModifiedIsRequestTime, ...identity },
  boundaries,
  ...rest
}: Sidecar): StoredSidecar {
  return { ...rest, identity: { ...identity, isDateFleeting: lastModifiedIsRequestTime }, seams: boundaries };
}

function fromStored({ identity: { isDateFleeting, ...identity }, seams, ...rest }: StoredSidecar): Sidecar {
  return { ...rest, identity: { ...identity, lastModifiedIsRequestTime: isDateFleeting }, boundaries: seams };
}

export function writeSidecar(path: string, content: Sidecar, sync = true): Promise<void> {
  const sidecar = toStored(content);
  return replaceFile(path, JSON.stringify({ version: VERSION, check: fingerprint(JSON.stringify(sidecar)), sidecar }), {
    sync,
  });
}

export async function readSidecar(path: string): Promise<SidecarReading> {
  const text = await unlessMissing(readText(path));
  if (text === undefined) return { state: 'missing' };
  try {
    const { version, check, sidecar } = JSON.parse(text);
    if (version > VERSION) return { state: 'newer' };
    if (version === VERSION && check === fingerprint(JSON.stringify(sidecar))) {
      return { state: 'sound', sidecar: fromStored(sidecar) };
    }
  } catch {
    // Not JSON, or not an object.
  }
  return { state: 'damaged' };
}
