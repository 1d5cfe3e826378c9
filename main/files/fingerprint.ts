import { hash } from 'node:crypto';

/** Links may hold secrets, so only their fingerprints are stored. */
export const fingerprint = (text: string): string => hash('sha256', text).slice(0, 32);
