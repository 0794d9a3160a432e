// How the app loads, and what it does when it cannot. What holds for every page is tested in `sweep/`.
import { expect, test } from 'vitest';
import { openPhone, withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { installTranslator } from './sweep/support/translator.ts';

const server = await startBuiltServer();

test('a page says that it is loading, then why it failed, and comes back on a second try', async () => {
  const { phone, me, other } = await withOther(server, 'unlucky');
  const { page } = phone;
  const { id } = await ok(other.pay(me, 1));
  let release: () => void;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(`/transactions/${id}`, async (route) => {
    await released;
    await route.fulfill({ status: 429, json: { error: 'Not now.', code: 'rate_limited' } });
  });
  await phone.goWithin(`/app/transactions/${id}`);
  await page.getByRole('status').getByText('Loading…').waitFor();
  release();
  await page.getByRole('alert').getByText('Not now.').waitFor();
  await phone.expectAccessibleInBothThemes();
  await page.unrouteAll({ behavior: 'wait' });
  await phone.press('Try again');
  await phone.sees('Payment complete');
});

test('the app says when it is offline, lacks a page’s script or cannot start, and offers a way on', async () => {
  const phone = await openPhone(server.url);
  const { page } = phone;
  await phone.signUp('offline');
  await page.context().setOffline(true);
  await phone.sees('No connection.');
  await phone.goWithin('/app/code');
  await phone.sees('This page could not be shown');
  await phone.expectAccessibleInBothThemes();
  await page.context().setOffline(false);
  await phone.sees('Scan it');

  // The site answers and is unchanged, so it is left to the person to reload.
  for (const script of ['/assets/start-*.js', '/assets/code-page-*.js']) {
    await page.route(script, (route) => route.abort());
    await page.reload();
    await phone.sees('This page could not be shown');
    await phone.expectAccessible();
    await page.unroute(script);
    await phone.press('Reload');
    await phone.sees('Scan it');
  }

  await page.route('/site', (route) => route.fulfill({ status: 429, json: { error: 'Not now.' } }), {
    times: 1,
  });
  await page.reload();
  await phone.sees('This site cannot start');
  await phone.expectAccessibleInBothThemes();
  await phone.press('Try again');
  await phone.sees('Scan it');
});

test('a translated page shows money as it arrives, and can still be used', async () => {
  const { phone, me, other } = await withOther(server, 'abroad');
  const { page } = phone;
  await page.addInitScript(installTranslator);
  await page.reload();
  await page.locator('font').getByText('Nothing here yet').waitFor();
  const balance = page.locator('.balance-card');
  await balance.getByText('500.00').waitFor();

  await ok(other.pay(me, 25, { note: 'Tickets' }));
  await balance.getByText('525.00').waitFor();
  await phone.item('Tickets').locator('font').getByText('paid').waitFor();
  await ok(other.pay(me, 5));
  await page.getByRole('navigation').locator('.badge font').getByText('2').waitFor();
  await phone.item('Tickets').getByRole('button', { name: /Like/ }).click();
  await phone.item('Tickets').getByRole('button', { pressed: true }).getByText('1').waitFor();
  expect(phone.errors).toEqual([]);
});

test('the app can be installed', async () => {
  const phone = await openPhone(server.url);
  await phone.page.goto('/');
  const { errors, data, url } = await phone.devtools.send('Page.getAppManifest');
  const { icons, display } = JSON.parse(data);
  expect([errors, display]).toEqual([[], 'standalone']);
  for (const { src, sizes } of icons) {
    const png = Buffer.from(await (await fetch(new URL(src, url))).arrayBuffer());
    expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
  }
});
