// Drives the window as a person does. Any error that its page logs, a policy violation included, fails the test.
import type { Page } from '@playwright/test';
import type { Responder } from '../support/reply.ts';
import { startServer, type TestServer } from '../support/server.ts';
import { test as base, expect } from './app.ts';

export { expect };

export const test = base.extend<{ page: Page; serve(respond: Responder): Promise<TestServer> }>({
  page: async ({ app: { page } }, use) => {
    await expect(page.getByText('No downloads yet')).toBeVisible();
    const errors: string[] = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  serve: async ({}, use) => {
    const servers: TestServer[] = [];
    await use(async (respond) => {
      const server = await startServer(respond);
      servers.push(server);
      return server;
    });
    for (const server of servers) await server.close();
  },
});

export const rowNamed = (page: Page, name: string) => page.locator('[data-id]', { hasText: name });

export const rowsWith = (page: Page, status: string) => page.locator(`[data-status="${status}"]`);

export const button = (within: Pick<Page, 'getByRole'>, name: string) =>
  within.getByRole('button', { name, exact: true });

/** Goes through Chromium's own drag handling, so a page that does not accept the drag gets no drop. */
export async function drop(page: Page, items: Record<string, string>, files: string[] = []) {
  const session = await page.context().newCDPSession(page);
  const data = {
    items: Object.entries(items).map(([mimeType, data]) => ({ mimeType, data })),
    files,
    dragOperationsMask: 1,
  };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  }
  await session.detach();
}
