export const KiB = 1024;
export const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;

export const DEFAULT_PARALLEL = 3;
export const MAX_PARALLEL = 64;
/** Files up to this size run many at once, unless the user has set a number. */
export const SMALL_FILE_BYTES = 2 * MiB;
export const DEFAULT_CONNECTIONS = 32;
export const MAX_CONNECTIONS = 128;

export const MAX_LINKS = 100_000;
export const MAX_LIST_BYTES = 50_000_000;
export const MAX_URL_LENGTH = 16 * KiB;
export const MAX_MIRRORS = 32;

export const MAX_REDIRECTS = 20;
export const MAX_HEADER_BYTES = 64 * KiB;

/** What a browser may hand over with its links. */
export const MAX_BROWSER_COOKIES = 1000;
export const MAX_BROWSER_COOKIE_BYTES = 256 * KiB;
/** Each link is stored with its own copy of the cookies. */
export const MAX_STORED_COOKIE_BYTES = 64 * MiB;
/** `capture` takes a download or declines it within this time. */
export const CAPTURE_MS = 10_000;

export const MAX_API_BODY_BYTES = 16 * MiB;
export const MAX_RPC_BODY_BYTES = 2 * MiB;
export const MAX_JSON_DEPTH = 32;
/** aria2's, so that browser extensions find Sluice where they already look. */
export const DEFAULT_API_PORT = 6800;
