import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';

const PATIENCE = { timeout: 15_000 };

// The browser reaches the site through this, which can cut the connection, or answer in the site's place.
let intercept: ((path: string, response) => unknown) | undefined;
const asked: string[] = [];
const front = createServer((incoming, response) => {
  const { method, url: path, headers } = incoming;
  asked.push(path);
  if (intercept?.(path, response)) return;
  const onward = request({ host: '127.0.0.1', port: server.port, method, path, headers }, (answer) =>
    answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
  );
  onward.on('error', () => response.destroy());
  incoming.pipe(onward);
});
await once(front.listen(0, '127.0.0.1'), 'listening');
atEnd(() => front.close().closeAllConnections());
const origin = `http://localhost:${front.address().port}`;

function goOffline() {
  intercept = (_path, response) => response.destroy();
  front.closeAllConnections();
}

// A copy of the program, whose web app can be replaced.
const installed = scratchFolder();
const webFolder = join(installed, 'dist/web');
for (const path of ['dist/cli', 'dist/web', 'package.json'])
  cpSync(path, join(installed, path), { recursive: true });
symlinkSync(resolve('node_modules'), join(installed, 'node_modules'));
const program = [process.execPath, join(installed, 'dist/cli/main.js')] as const;
const server = await startBuiltServer({ ORIGIN: origin }, scratchFolder(), [], program);

const installedScript = () => /src="(.+?)"/.exec(readFileSync(join(webFolder, 'index.html'), 'utf8'))[1];

async function openBrowser(locale = 'en-US') {
  intercept = undefined;
  asked.length = 0;
  const phone = await openPhone(origin, {}, { serviceWorkers: 'allow', locale });
  const { page } = phone;
  return {
    ...phone,
    untilControlled: () =>
      page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated'),
    hasWorker: () => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length > 0),
    runningScript: () => page.locator('script[type=module]').getAttribute('src'),
    /** The paths in each of the site's caches. */
    stored: () =>
      page.evaluate(async () => {
        const all = await Promise.all((await caches.keys()).map((name) => caches.open(name)));
        const requests = await Promise.all(all.map((cache) => cache.keys()));
        return requests.map((each) => each.map(({ url }) => new URL(url).pathname));
      }),
  };
}

test('browsers must ask for the worker’s script each time, and it runs under the site’s policy', async () => {
  const { headers } = await fetch(`${server.url}/service-worker.js?language=de`);
  expect(Object.fromEntries(headers)).toMatchObject({
    'cache-control': 'no-cache',
    'content-type': expect.stringContaining('javascript'),
    'content-security-policy': expect.stringContaining("default-src 'self'"),
  });
});

test('offline, the app opens and says so, holds nobody’s data, and comes back by itself', async () => {
  const phone = await openBrowser();
  const { page } = phone;
  await phone.signUp('ada');
  await phone.untilControlled();
  const answered: string[] = [];
  page.on('response', (each) => each.fromServiceWorker() && answered.push(new URL(each.url()).pathname));
  await page.goto('/app/code');
  await phone.sees('Scan it');
  await page.goto('/.well-known/webauthn');
  const [stored] = await phone.stored();
  expect(stored.filter((path) => !path.startsWith('/assets/'))).toEqual(['/app']);
  expect(answered.filter((path) => !stored.includes(path))).toEqual(['/app/code']);
  // An address can hold an invite's code, or tell whose profile was opened.
  expect(await page.evaluate(async () => (await caches.match('/app')).url)).not.toContain('/app/code');

  await phone.devtools.send('Network.clearBrowserCache');
  goOffline();
  await page.goto('/app/wallet');
  await phone.sees('You are offline');
  expect(await page.locator('body').innerText()).not.toMatch(/ada|500/);
  await phone.expectAccessibleInBothThemes();
  intercept = undefined;
  await page.getByRole('heading', { name: 'Wallet', level: 1 }).waitFor();
});

test('a first visit fetches nothing for the worker that the page did not need, and its language opens offline', async () => {
  const phone = await openBrowser('ar');
  const { page } = phone;
  await page.goto('/login');
  await phone.untilControlled();
  const loaded = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
  );
  const scripts = asked.filter((path) => /^\/assets\/.*\.js$/.test(path));
  expect(scripts.toSorted()).toEqual(loaded.filter((path) => path.endsWith('.js')).sort());

  await phone.devtools.send('Network.clearBrowserCache');
  goOffline();
  await page.reload();
  await page.locator('html[lang=ar][dir=rtl] main.entry').waitFor();
});

test('a proxy’s login page, redirect or error is shown, and never kept as the app', async () => {
  const phone = await openBrowser();
  const { page } = phone;
  const say = (response, status, text) =>
    response.writeHead(status, { 'content-type': 'text/html' }).end(text);

  intercept = (path, response) => path === '/app' && say(response, 200, 'Log in');
  await page.goto('/login');
  await expect.poll(() => asked, PATIENCE).toContain('/app');
  await expect.poll(phone.hasWorker, PATIENCE).toBe(false);
  expect(await phone.stored()).toEqual([]);

  intercept = undefined;
  await page.reload();
  await phone.untilControlled();
  for (const status of [200, 502]) {
    intercept = (_path, response) => say(response, status, `The proxy says ${status}`);
    await page.goto('/app');
    await phone.sees(`The proxy says ${status}`);
  }
  goOffline();
  await page.reload();
  await phone.sees('You are offline');

  // The proxy's login has run out meanwhile.
  intercept = (path, response) =>
    path === '/gate'
      ? say(response, 200, 'Log in')
      : response.writeHead(302, { location: `http://127.0.0.1:${front.address().port}/gate` }).end();
  await phone.sees('Log in');
});

test('open tabs follow an upgrade, and the worker leaves after a rollback to a release without one', async () => {
  const [online, offline] = [await openBrowser(), await openBrowser()];
  await online.signUp('bo');
  await offline.page.goto('/login');
  for (const phone of [online, offline]) await phone.untilControlled();
  const first = installedScript();
  goOffline();
  await offline.page.reload();
  await offline.sees('You are offline');

  // Without minifying, every script gets another hash.
  const vite = ['node_modules/vite/bin/vite.js', 'build', 'web', '--minify=false', `--outDir=${webFolder}`];
  await promisify(execFile)(process.execPath, vite, { env: {} });
  await server.restart();
  intercept = undefined;
  const second = installedScript();
  expect(second).not.toBe(first);

  await online.goWithin('/app/code');
  await online.sees('Scan it');
  await offline.sees('Sign in with a passkey');
  for (const phone of [online, offline]) {
    await expect.poll(phone.runningScript, PATIENCE).toBe(second);
    await expect.poll(phone.stored, PATIENCE).toEqual([expect.arrayContaining([second, '/app'])]);
    expect((await phone.stored()).flat()).not.toContain(first);
  }

  rmSync(webFolder, { recursive: true });
  cpSync('dist/web', webFolder, { recursive: true, filter: (path) => !path.includes('service-worker') });
  await server.restart();
  // The page of such a release registers nothing.
  await online.page.addInitScript('ServiceWorkerContainer.prototype.register = async () => {}');
  await online.page.reload();
  await online.sees('Scan it');
  expect(await online.runningScript()).toBe(first);
  await expect.poll(online.hasWorker, PATIENCE).toBe(false);
  expect(await online.stored()).toEqual([]);
}, 120_000);
