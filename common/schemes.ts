/** The schemes of the links that Sluice downloads. */
export const SCHEMES = ['http', 'https', 'ftp', 'ftps', 'sftp'];

const START = new RegExp(`^(?:${SCHEMES.join('|')}):`, 'i');

export const hasKnownScheme = (text: string): boolean => START.test(text);
