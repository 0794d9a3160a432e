import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { Caller, ok } from '../support/caller.ts';
import { atEnd } from '../support/scratch.ts';

const PASS = 'proxy_pass=yes';
const passed: string[] = [];
const refused: string[] = [];

// It gives its cookie at /gate, and lets nothing through without it.
const proxy = createServer(({ method, url: path, headers }, response) => {
  if (path === '/gate')
    return response.writeHead(302, { 'set-cookie': `${PASS}; HttpOnly`, location: '/' }).end();
  if (!headers.cookie?.includes(PASS)) {
    refused.push(path);
    return response.writeHead(401).end();
  }
  const onward = request({ host: '127.0.0.1', port: server.port, method, path, headers }, (answer) => {
    passed.push(path);
    answer.pipe(response.writeHead(answer.statusCode, answer.headers));
  });
  onward.on('error', () => response.destroy());
  response.req.pipe(onward);
});
await once(proxy.listen(0, '127.0.0.1'), 'listening');
atEnd(() => proxy.close().closeAllConnections());
const origin = `http://localhost:${proxy.address().port}`;
const server = await startBuiltServer({ ORIGIN: origin });

test('behind a login proxy, all that the browser fetches carries its cookie', async () => {
  const phone = await openPhone(origin, {}, { serviceWorkers: 'allow' });
  const { page, devtools } = phone;
  await page.goto('/gate');
  await phone.signUp('ada');
  await page.waitForFunction(() => navigator.serviceWorker.controller);

  const { data, errors } = await devtools.send('Page.getAppManifest');
  expect({ refused, errors }).toEqual({ refused: [], errors: [] });
  const icons = await page.locator('link[rel*=icon]').evaluateAll((links) => links.map(({ href }) => href));
  icons.push(...JSON.parse(data).icons.map(({ src }) => `/app/install/${src}`));
  await page.evaluate(
    (all) => Promise.all(all.map((src) => Object.assign(new Image(), { src }).decode())),
    icons,
  );

  const other = await new Caller(server.url, { origin }).signUp('bo');
  const [ada] = (await ok(other.get('/profiles?query=ada'))).profiles;
  await expect.poll(() => passed.join(), { timeout: 15_000 }).toContain('/me/notifications/stream');
  await ok(other.pay(ada, 25));
  await phone.sees('525.00');

  // These pages' scripts and styles are fetched on demand.
  for (const [path, text] of [
    ['/app/code', 'Copy'],
    ['/docs', '/transactions/split'],
    ['/app/debugger', 'Passkey debugger'],
  ]) {
    await phone.goWithin(path);
    await phone.sees(text);
  }
  expect(refused).toEqual([]);
});
