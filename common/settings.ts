import { z } from 'zod';
import { MAX_CONNECTIONS, MAX_PARALLEL } from './limits.ts';

export const pathSchema = z
  .string()
  .min(1)
  .max(4096)
  .refine((path) => !path.includes('\0'), 'must not contain a NUL character');
export const connectionsSchema = z.int().min(1).max(MAX_CONNECTIONS);
/** Bytes a second; 0 is no limit. */
export const speedLimitSchema = z.int().min(0);

export const settingsSchema = z.strictObject({
  downloadDir: pathSchema,
  parallel: z.int().min(1).max(MAX_PARALLEL),
  connections: connectionsSchema,
  speedLimit: speedLimitSchema,
  /** `system` follows the proxy environment variables, then the desktop's own setting. */
  proxyMode: z.enum(['system', 'none', 'manual']),
  /** Its password reads back as `***`; sending that back keeps the stored one. */
  proxyUrl: z.string().max(2048),
  /** A PEM file of certificate authorities to trust besides the built-in ones; empty for none. */
  extraCaFile: z.string().max(4096),
});

export type Settings = z.infer<typeof settingsSchema>;
