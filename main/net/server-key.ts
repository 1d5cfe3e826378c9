/** Names a server, for sharing its connections. `URL.origin` would do for HTTP, but is "null" for `sftp:`. */
export const serverKey = ({ protocol, host }: URL): string => `${protocol}//${host}`;
