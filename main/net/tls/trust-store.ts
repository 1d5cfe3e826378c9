import { defaultCaCertificates } from './ca-certificates.ts';
import { chainChecker } from './issuer-constraints.ts';

/** What a host that leaves out intermediates is verified with. */
interface HostTrust {
  intermediates: string[];
  /** The roots, and then the intermediates. */
  certificates: string[];
  checkChain(chain: Buffer[]): boolean;
}

const MAX_HOSTS = 100;
const MAX_INTERMEDIATES_PER_HOST = 16;
/** How long the outcome of a search stands, for the many connections that meet the same certificate. */
const SEARCH_MEMORY_MS = 5000;

/**
 * The certificates that TLS connections are verified with. Reading and parsing the system's takes about 0.1 s,
 * so they are added only once a server's certificate has failed without them.
 */
export class TrustStore {
  #roots: string[] | undefined;
  #system: Promise<void> | undefined;
  /** Kept apart by host, so that what one server points to cannot spoil another's chain. */
  readonly #hosts = new Map<string, HostTrust>();
  readonly #searches = new Map<string, Promise<void>>();

  constructor(roots?: string[]) {
    this.#roots = roots;
  }

  /** The same array until the store changes. Undefined means Node's defaults. */
  certificatesFor(host: string): string[] | undefined {
    return this.#hosts.get(host)?.certificates ?? this.#roots;
  }

  /** A check to make besides the TLS library's, wherever `certificatesFor` holds fetched certificates. */
  chainCheckFor(host: string): HostTrust['checkChain'] | undefined {
    return this.#hosts.get(host)?.checkChain;
  }

  addSystemCertificates(): Promise<void> {
    this.#system ??= import('./system-certificates.ts').then(async ({ systemCaCertificates }) => {
      this.#roots = [...new Set([...(this.#roots ?? defaultCaCertificates()), ...(await systemCaCertificates())])];
    });
    return this.#system;
  }

  /** `last` is the end of the chain that the host sent, as DER. */
  addIntermediates(host: string, last: Buffer, fetchFile: (url: string) => Promise<Buffer | undefined>): Promise<void> {
    const key = `${host} ${last.toString('base64')}`;
    const search =
      this.#searches.get(key) ??
      this.#search(host, last, fetchFile).finally(() => {
        setTimeout(() => this.#searches.delete(key), SEARCH_MEMORY_MS).unref();
      });
    this.#searches.set(key, search);
    return search;
  }

  async #search(host: string, last: Buffer, fetchFile: (url: string) => Promise<Buffer | undefined>): Promise<void> {
    const [{ findIntermediates }] = await Promise.all([import('./intermediates.ts'), this.addSystemCertificates()]);
    const roots = this.#roots ?? [];
    const found = await findIntermediates(last, roots, fetchFile);
    if (found.length === 0) return;
    const earlier = this.#hosts.get(host)?.intermediates ?? [];
    const intermediates = [...new Set([...found, ...earlier])].slice(0, MAX_INTERMEDIATES_PER_HOST);
    this.#hosts.set(host, {
      intermediates,
      certificates: [...roots, ...intermediates],
      checkChain: chainChecker(roots),
    });
    const [oldest = ''] = this.#hosts.keys();
    if (this.#hosts.size > MAX_HOSTS) this.#hosts.delete(oldest);
  }
}
