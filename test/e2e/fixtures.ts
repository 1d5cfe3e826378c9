// What the desktop specs share: slow files to download, and ways to act as a user.
import type { Page } from '@playwright/test';
import { MiB } from '../../common/limits.ts';
import { hashOf, seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { startServer, type TestServer } from '../support/server.ts';
import { test as base, command, expect } from './app.ts';

/** Slow enough that no machine finishes before the test lets it. */
const TRICKLE = 96 * 1024;

export interface SlowFile {
  server: TestServer;
  size: number;
  sha256: string;
  /** Lifts the speed limit for new requests, and cuts the slow ones. */
  speedUp(): void;
}

export const test = base.extend<{ file: SlowFile }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  file: async ({}, use) => {
    const content = seededContent(48 * MiB);
    const server = await startServer(serveFile(content, { rate: TRICKLE }));
    const speedUp = () => {
      server.respond = serveFile(content);
      server.dropConnections();
    };
    await use({ server, size: content.size, sha256: hashOf(content), speedUp });
    await server.close();
  },
});

export const rowOf = (page: Page, name: string) => page.locator('[data-status]').filter({ hasText: name });

export const expectStatus = (page: Page, name: string, status: string) =>
  expect(rowOf(page, name)).toHaveAttribute('data-status', status);

export async function receivedOf(page: Page, name: string) {
  const { downloads } = await command(page, 'snapshot', {});
  return downloads.find((download) => download.name === name)?.received ?? 0;
}

/** Goes through Chromium's own drag handling, as a link dragged from a browser does. */
export async function dropLink(page: Page, url: string) {
  await expect(page.getByRole('button').first()).toBeVisible();
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [{ mimeType: 'text/uri-list', data: url }], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
  }
  await devtools.detach();
}
