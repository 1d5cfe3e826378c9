export const MAX_FOLDER_DEPTH = 64;
export const MAX_PATTERNS = 100;
export const MAX_PATTERN_LENGTH = 1024;

/** Asks for the files of a folder in place of its page, and says which. */
export interface RecursiveOptions {
  /** Globs. One without a slash is compared with names, one with a slash with the path below the folder. */
  include?: string[];
  exclude?: string[];
  /** 1 takes only the folder's own files. */
  depth?: number;
  /** Paths below the folder as they are saved, joined with `/`. A subfolder's path stands for all that is in it. */
  only?: string[];
}
