import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';

const server = await startBuiltServer();

test('the worker takes control, and is never kept by a cache', async () => {
  const { page } = await openPhone(server.url, {}, { serviceWorkers: 'allow' });
  await page.goto('/');
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const { headers } = await fetch(`${server.url}/service-worker.js`);
  expect(headers.get('cache-control')).toBe('no-cache');
});
