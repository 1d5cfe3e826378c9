import { type ErrorCode, SluiceError, toProblem } from '../../../../common/errors.ts';
import { msg, withEnglish } from '../../../../common/message.ts';
import type { Settings } from '../../../../common/settings.ts';
import type { ProviderCall, RemoteEntry, RemoteFile, RemoteFolder } from '../../provider.ts';
import { exportAddress, exportedName, exportFormat } from '../exports.ts';
import { type DriveLink, formatDriveLink, isDocument } from '../links.ts';
import type { DriveClient, Keyed } from './client.ts';
import { type DriveFile, type FilePage, getFile, linkKind, listFiles, nativeType, quoted } from './files.ts';
import type { ApiState } from './source.ts';

const MOST_SHORTCUT_HOPS = 4;
const MOST_LISTING_RESTARTS = 3;
const REFUSALS: ErrorCode[] = ['not-found', 'access-denied', 'private-file'];

/** Google names the type by an English word, such as `form`. */
const noFileIn = (type: string): SluiceError =>
  new SluiceError(
    'unsupported',
    withEnglish(
      `A Google ${type} has no file that can be downloaded.`,
      msg`This kind of Google document has no file that can be downloaded.`,
    ),
  );

/** Turns what the API says into files and folders, as one account. */
export class Expander {
  readonly #client: DriveClient;
  readonly #exportSetting: Settings['googleExport'];
  /** Shared drives that the account is no member of, though it may read folders in them. */
  readonly #foreignDrives = new Set<string>();

  constructor(client: DriveClient, exportSetting: Settings['googleExport']) {
    this.#client = client;
    this.#exportSetting = exportSetting;
  }

  async expand(link: DriveLink, call: ProviderCall): Promise<RemoteFile | RemoteFolder> {
    const file = await this.#resolve(await this.#get(link, call), call);
    if (!link.exportPath || !isDocument(link.kind)) return this.#describe(file, link.acknowledgesAbuse);
    const { id, resourceKey } = file;
    const { account } = this.#client;
    const target = { ...link, id, resourceKey, account };
    const state = { account, id, resourceKey, exportAddress: exportAddress(target, link.kind, this.#exportSetting) };
    return { kind: 'file', link: formatDriveLink(target), state };
  }

  async #get(about: Keyed, call: ProviderCall): Promise<DriveFile> {
    const file = await call.withRetries(() => getFile(this.#client, about, call.signal));
    return { ...file, resourceKey: file.resourceKey ?? about.resourceKey };
  }

  /** A shortcut's target under the shortcut's name. Its own note of the target's type may be stale. */
  async #resolve(item: DriveFile, call: ProviderCall): Promise<DriveFile> {
    let file = item;
    for (let hops = 0; file.shortcutDetails && hops < MOST_SHORTCUT_HOPS; hops++) {
      file = await this.#get(
        { id: file.shortcutDetails.targetId, resourceKey: file.shortcutDetails.targetResourceKey },
        call,
      );
    }
    return { ...file, name: item.name };
  }

  #linkTo({ id, mimeType, resourceKey }: DriveFile): string {
    return formatDriveLink({ kind: linkKind(mimeType), id, resourceKey, account: this.#client.account });
  }

  #describe(file: DriveFile, acknowledgesAbuse?: boolean): RemoteFile<ApiState> | RemoteFolder {
    const { id, name, mimeType, resourceKey, sha256Checksum, md5Checksum } = file;
    const link = this.#linkTo(file);
    const kind = linkKind(mimeType);
    if (kind === 'folder') return { kind, link, name, entries: (call) => this.#entries(file, call) };
    const state = { account: this.#client.account, id, resourceKey };
    const modified = Date.parse(file.modifiedTime ?? '') || undefined;
    const native = nativeType(mimeType);
    if (!native) {
      const checksum = sha256Checksum ? `sha256:${sha256Checksum}` : md5Checksum && `md5:${md5Checksum}`;
      const size = file.size === undefined ? undefined : Number(file.size);
      return { kind: 'file', link, name, size, checksum, modified, state: { ...state, acknowledgesAbuse } };
    }
    if (!isDocument(kind)) throw noFileIn(native);
    const format = exportFormat(kind, this.#exportSetting);
    const exportAs = { mimeType: format.mimeType, link: file.exportLinks?.[format.mimeType] };
    return { kind: 'file', link, name: exportedName(name, format), modified, state: { ...state, exportAs } };
  }

  async *#entries(folder: DriveFile, call: ProviderCall): AsyncIterable<RemoteEntry> {
    const seen = new Set<string>();
    for await (const page of this.#pages(folder, call)) {
      for (const item of page.files ?? []) {
        if (seen.size === seen.add(item.id).size) continue;
        try {
          yield this.#describe(await this.#resolve(item, call));
        } catch (error) {
          const problem = toProblem(error);
          if (call.signal.aborted || problem.code === 'sign-in-needed') throw error;
          yield { kind: 'unfetchable', link: this.#linkTo(item), name: item.name, problem };
        }
      }
      if (page.incompleteSearch)
        throw new SluiceError('bad-reply', msg`Google Drive listed only part of the folder. Try again for the rest.`);
    }
  }

  /** Naming the shared drive gives its members a complete listing, but is refused to everyone else. */
  async #page(folder: DriveFile, pageToken: string | undefined, signal: AbortSignal): Promise<FilePage> {
    const { id, driveId } = folder;
    const list = (scope?: Record<string, string>): Promise<FilePage> => {
      const query = { pageSize: '1000', ...scope, ...(pageToken && { pageToken }) };
      return listFiles(this.#client, `${quoted(id)} in parents`, query, signal, folder);
    };
    if (!driveId || this.#foreignDrives.has(driveId)) return list();
    try {
      return await list({ corpora: 'drive', driveId });
    } catch (error) {
      if (pageToken || !REFUSALS.includes(toProblem(error).code)) throw error;
      const page = await list();
      this.#foreignDrives.add(driveId);
      return page;
    }
  }

  /** Pages may be short or empty. Only a missing token ends the listing. */
  async *#pages(folder: DriveFile, call: ProviderCall): AsyncIterable<FilePage> {
    let pageToken: string | undefined;
    for (let restarts = 0; ; ) {
      try {
        const page = await call.withRetries(() => this.#page(folder, pageToken, call.signal));
        yield page;
        pageToken = page.nextPageToken;
        if (!pageToken) return;
      } catch (error) {
        // Google may reject a token that it gave, and then the listing has to start again.
        if (!pageToken || toProblem(error).code !== 'http-error' || ++restarts > MOST_LISTING_RESTARTS) throw error;
        pageToken = undefined;
      }
    }
  }
}
