// What holds for every page.
import { expect, test } from 'vitest';
import { openPhone, withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';

const SIGN = 'W'.repeat(32);
const server = await startBuiltServer({ CURRENCY_SIGN: SIGN });
const MARKUP = `<img src=x onerror=alert(1)>${'W'.repeat(70)}`;

test('every page is accessible in both themes, fits the screen, shows markup as text and asks no other site', async () => {
  const { phone, me, other } = await withOther(server, 'n'.repeat(44));
  const { page } = phone;
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await ok(other.put('/me', { firstName: MARKUP }));
  await ok(other.relate(me, 'friend'));
  const request = await ok(other.request(me, 1e9, { note: MARKUP, audience: 'public' }));
  const { id } = await ok(other.paySigned(me, 1, { note: MARKUP, audience: 'public' }));
  await ok(other.like({ id }));
  await ok(other.comment({ id }, MARKUP));
  async function check(text = MARKUP) {
    await phone.sees(text);
    await phone.expectAccessibleInBothThemes();
  }
  async function visit(path, text?) {
    await phone.goWithin(path);
    await check(text);
  }

  await page.reload();
  await check();
  for (const path of [
    'requests',
    'activity',
    `search?q=${other.username}`,
    `people/${other.id}`,
    `transactions/${id}`,
    `transactions/${request.id}`,
    `pay/${other.id}`,
  ])
    await visit(`/app/${path}`);
  await phone.reviewPayment('1,200', MARKUP);
  await check('Which do you mean?');
  await phone.press(`${SIGN} 1.20`);
  await phone.press('Review');
  await check('first payment');
  await page.request.post(`/profiles/${other.id}`, { data: { relationship: 'friend' } });
  await visit(`/app/people/${me.id}/friends`);
  await phone.goWithin('/app/split');
  await phone.press(`Add @${other.username}`);
  await page.getByRole('radio', { name: 'Unequally' }).check();
  await check();
  for (const [path, text] of Object.entries({
    wallet: 'Received',
    code: 'Scan it',
    account: 'Sign out',
    'account/profile': 'First name',
    'account/privacy': 'Daily limit',
    'account/data': 'This cannot be undone',
    'account/passkeys': 'Device-bound',
    'account/sign-ins': 'This one',
    'account/recovery': 'You have no recovery codes',
    'account/log': 'Account created',
    'people/nobody': 'There is no such page',
  }))
    await visit(`/app/${path}`, text);

  await page.setViewportSize({ width: 1280, height: 800 });
  await visit('/');
  await phone.goWithin(`/app/people/${other.id}`);
  await phone.confirm('Block');
  await phone.sees('You have blocked them');
  await visit('/app/account/blocked');

  await page.setViewportSize({ width: 375, height: 740 });
  await phone.signOut();
  await phone.answerPrompts(false);
  await check('a play currency');
  await visit('/login', 'Welcome back');
  await visit('/recovery', 'Recover your account');
  await visit('/signup', 'Create your account');
  expect([phone.errors, [...origins]]).toEqual([[], [server.url]]);
}, 180_000);

test('every view says that it is loading, then why it failed, and comes back on a second try', async () => {
  const { phone, other } = await withOther(server, 'unlucky');
  const { page } = phone;
  const { id } = await ok(other.pay({ id: other.id - 1 }, 1));
  let release: () => void;
  const hold = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/\/(transactions|profiles|me\/(?!notifications\/stream))/, async (route) => {
    if (route.request().resourceType() === 'document') return route.continue();
    await hold;
    await route.fulfill({ status: 429, json: { error: 'Not now.', code: 'rate_limited' } });
  });
  await page.reload();
  await page.getByRole('status').getByText('Loading…').waitFor();
  release();
  const sections = ['privacy', 'blocked', 'passkeys', 'sign-ins', 'recovery', 'log'].map(
    (name) => `account/${name}`,
  );
  const aboutOther = [`people/${other.id}`, `people/${other.id}/friends`, `pay/${other.id}`];
  for (const path of [
    'requests',
    'activity',
    'search',
    'split',
    'wallet',
    ...sections,
    ...aboutOther,
    `transactions/${id}`,
  ]) {
    await phone.goWithin(`/app/${path}`);
    await page.getByRole('alert').getByText('Not now.').first().waitFor();
  }
  await phone.expectAccessibleInBothThemes();
  await page.unrouteAll({ behavior: 'wait' });
  await phone.press('Try again');
  await phone.sees('Payment complete');

  await page.context().setOffline(true);
  await phone.sees('No connection.');
  await phone.goWithin('/app/code');
  await phone.sees('This page could not be shown');
  await phone.expectAccessibleInBothThemes();
  await page.context().setOffline(false);
  await phone.press('Reload');
  await phone.sees('Scan it');

  await page.route('/site', (route) => route.fulfill({ status: 429, json: { error: 'Not now.' } }), {
    times: 1,
  });
  await page.reload();
  await phone.sees('Tessera cannot start');
  await phone.expectAccessibleInBothThemes();
  await phone.press('Try again');
  await phone.sees('Scan it');
});

test('the first page needs at most 150 KB of JavaScript, signed in or not, and the app can be installed', async () => {
  const phone = await openPhone(server.url);
  await phone.signUp('light');
  await phone.sees('Nothing here yet');
  const scripts = await phone.page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .filter(({ name }) => name.endsWith('.js'))
      .map(({ transferSize }) => transferSize),
  );
  expect(Math.min(...scripts)).toBeGreaterThan(0);
  expect(scripts.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(150_000);

  const { errors, data, url } = await phone.devtools.send('Page.getAppManifest');
  const { icons, display } = JSON.parse(data);
  expect([errors, display]).toEqual([[], 'standalone']);
  for (const { src, sizes } of icons) {
    const png = Buffer.from(await (await fetch(new URL(src, url))).arrayBuffer());
    expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
  }
});
