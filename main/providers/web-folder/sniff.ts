export const LISTING_HEAD_BYTES = 16 * 1024;

/** How WebDAV servers and buckets answer a GET of a folder. */
export const FOLDER_REFUSALS = [400, 403, 404, 405, 501];

const INDEX_SIGNS = [
  // nginx, Apache, lighttpd, Python, rclone, Tomcat, Jetty and others
  /<(title|h1)[^>]{0,200}>\s*(index of|directory listing|directory:|listing directory|files within)/i,
  // IIS
  /<title>[\w.:-]+ - \/[^<]{0,2000}<\/title>/i,
  // Caddy, whose title is the path
  /<title>\s*\/([^<]{0,2000}\/)?\s*<\/title>/i,
  // Go's file server
  /^(<!doctype html>\s*<meta[^>]{0,200}>\s*)?<pre>\n(<a href=|<\/pre>)/i,
];

export const isIndexPage = (head: string): boolean => INDEX_SIGNS.some((sign) => sign.test(head));

export const isBucketListing = (head: string): boolean => /^\s*(<\?xml[^>]*>\s*)?<ListBucketResult[\s>]/.test(head);

const isNginxListing = (head: string): boolean =>
  /^\[\s*\{ "name":".*", "type":"|^<\?xml[^>]*>\s*<list>\s*<(file|directory) /.test(head);

/** Whether the start of a reply is that of a folder's listing. It loads no parser. */
export const looksLikeListing = (head: string): boolean =>
  isIndexPage(head) || isBucketListing(head) || isNginxListing(head);
