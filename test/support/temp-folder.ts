import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const makeTempFolder = (): string => realpathSync(mkdtempSync(join(tmpdir(), 'sluice-test-')));

export const removeFolder = (path: string): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });
