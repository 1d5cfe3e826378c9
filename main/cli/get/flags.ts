export interface GetFlags {
  input?: string[];
  dir?: string;
  out?: string;
  connections: number;
  parallel: number;
  checksum?: string;
  mirror?: string[];
  header?: string[];
  cookie?: string[];
  referrer?: string;
  userAgent?: string;
  limit?: number;
  proxy?: string;
  ca?: string;
  giveUp: number;
  dryRun?: boolean;
  json?: boolean;
  quiet?: boolean;
}
