import type { Settings } from '../../../common/settings.ts';
import type { VideoQuality } from '../../../common/video.ts';

export interface NetworkFlags {
  proxy?: string;
  ca?: string;
}

export interface GetFlags extends NetworkFlags {
  input?: string[];
  dir?: string;
  out?: string;
  connections: number;
  parallel?: number;
  checksum?: string;
  mirror?: string[];
  header?: string[];
  cookie?: string[];
  loadCookies?: string;
  cert?: string;
  key?: string;
  referrer?: string;
  userAgent?: string;
  identity?: string[];
  limit?: number | 'auto';
  export?: Settings['googleExport'];
  giveUp: number;
  video?: boolean;
  quality?: VideoQuality;
  audioLanguage?: string;
  allowGaps?: boolean;
  recursive?: boolean;
  include?: string[];
  exclude?: string[];
  depth?: number;
  extract?: boolean;
  deleteArchive?: boolean;
  dryRun?: boolean;
  json?: boolean;
  quiet?: boolean;
}
