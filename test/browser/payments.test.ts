import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';

const server = await startBuiltServer();

const twoPeople = (name, contextOptions?) => withOther(server, name, contextOptions);

test('a request can be denied, cancelled, or approved for a narrower audience', async () => {
  const { phone, me, other } = await twoPeople('answers');
  await ok(other.request(me, 900));
  await phone.page.goto('/app/requests');
  await phone.follow('Review');
  await phone.press('Approve and pay ¤900.00');
  await phone.sees('Your balance of 500.00 does not cover 900.00.');
  await phone.press('Deny');
  await phone.sees('Request denied');

  await phone.page.goto(`/app/request/${other.id}`);
  await phone.fillPayment('3', 'Never mind');
  await phone.press('Request ¤3.00');
  await phone.press('Cancel request');
  await phone.sees('Request cancelled');

  const { id } = await ok(other.request(me, 4, { audience: 'public' }));
  await phone.page.goto(`/app/transactions/${id}`);
  await phone.page.getByRole('radio', { name: 'Private' }).check();
  await phone.press('Approve and pay ¤4.00');
  await phone.sees('Payment complete');
  expect(await ok(other.get(`/transactions/${id}`))).toMatchObject({ audience: 'private', balance: 504 });
});

test('an ambiguous amount is not sent, and a lost answer never pays twice, even after a reload', async () => {
  const { phone, other } = await twoPeople('careful');
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.fillPayment('1,200', 'Rent');
  await phone.press('Pay');
  await phone.sees('no thousands separator');

  await phone.fillPayment('120', 'Rent');
  const loseAnswer = async (route) => {
    await route.fetch();
    await route.abort();
  };
  await phone.page.route('/transactions', loseAnswer, { times: 1 });
  await phone.press('Pay ¤120.00');
  await phone.sees('may or may not have gone through');
  await phone.page.reload();
  await phone.sees('may or may not have gone through');
  expect(await phone.page.getByLabel('Amount').isDisabled()).toBe(true);
  await phone.press('Try again');
  await phone.sees('Payment complete');
  expect(await other.balance()).toBe(620);
});

test('a payment that the database cannot take says so in plain words, and goes through on a second try', async () => {
  const { phone, other } = await twoPeople('patient');
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.fillPayment('5', 'Later');
  const holder = new Sqlite(join(server.folder, 'data/tessera.db')).exec('begin immediate');
  await phone.press('Pay ¤5.00');
  await phone.sees('The database is busy with other work. This may or may not have gone through.');
  holder.close();
  await phone.press('Try again');
  await phone.sees('Payment complete');
  expect(await other.balance()).toBe(505);
});

test('a form left open does not pay from an account that has signed in since', async () => {
  const { phone, other } = await twoPeople('first');
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.fillPayment('77', 'Stale');
  await phone.page.waitForLoadState('networkidle');
  const second = await server.signUp('second');
  const [, value] = second.jar.header.cookie.match(/tessera_session=([\w-]+)/);
  await phone.page.context().addCookies([{ name: 'tessera_session', value, url: server.url }]);

  const answer = phone.page.waitForResponse('/transactions');
  await phone.press('Pay ¤77.00');
  expect((await (await answer).json()).code).toBe('account_changed');
  expect(await other.balance()).toBe(500);
  await phone.follow('Home');
  await phone.sees('Balance of @second');
});

test('removing a friend asks first', async () => {
  const { phone, me, other } = await twoPeople('loyal');
  await ok(other.relate(me, 'friend'));
  await phone.page.goto(`/app/people/${other.id}`);
  await phone.press('Accept friend');
  phone.page.once('dialog', (dialog) => dialog.dismiss());
  await phone.press('Remove friend');
  expect((await other.me()).friendsCount).toBe(1);
  phone.page.once('dialog', (dialog) => dialog.accept());
  await phone.press('Remove friend');
  await phone.sees('0 friends');
});

test('the feed goes on past its first page', async () => {
  const { phone, me, other } = await twoPeople('reader');
  for (let n = 1; n <= 27; n++) await ok(other.pay(me, 1, { note: `Note ${n}.` }));
  await phone.follow('People');
  await phone.follow('Home');
  await phone.sees('¤527.00');
  await phone.press('Show older');
  await phone.sees('Note 1.');
  expect(await phone.page.getByRole('listitem').count()).toBe(27);
});

test.each(['light', 'dark'])(
  'in %s, every page is accessible, fits a phone and shows markup as text',
  async (colorScheme) => {
    const { phone, me, other } = await twoPeople(colorScheme, { colorScheme });
    const markup = `<img src=x onerror=alert(1)>${'W'.repeat(70)}`;
    await ok(other.put('/me', { firstName: markup }));
    await ok(other.relate(me, 'friend'));
    const request = await ok(other.request(me, 1e9, { note: markup, audience: 'public' }));
    const { id } = await ok(other.paySigned(me, 1, { note: markup, audience: 'public' }));
    await ok(other.like({ id }));
    await ok(other.comment({ id }, markup));
    const visit = async (path, text) => {
      await phone.page.goto(path);
      await phone.sees(text);
      await phone.expectAccessible();
    };

    const paths = [
      '/',
      '/app/requests',
      '/app/activity',
      `/app/search?q=${other.username}`,
      `/app/people/${other.id}`,
      `/app/pay/${other.id}`,
    ];
    for (const path of [...paths, `/app/transactions/${id}`, `/app/transactions/${request.id}`])
      await visit(path, markup);
    await visit('/app/account/statement', 'First day');
    await phone.page.goto(`/app/people/${other.id}`);
    await phone.press('Accept friend');
    await phone.sees('You are friends');
    await visit(`/app/people/${me.id}/friends`, markup);
    await visit('/app/split', markup);
    await phone.press(`Add @${other.username}`);
    await phone.page.getByRole('radio', { name: 'Unequally' }).check();
    await phone.expectAccessible();
    await phone.page.goto(`/app/people/${other.id}`);
    await phone.confirm('Block');
    await phone.sees('You have blocked them');
    await visit('/app/account/blocked', markup);
    await phone.press('Unblock');
    await phone.sees('You have blocked nobody');
    await visit('/app/nowhere', 'There is no such page');
    await visit('/app/account', 'First name');
    await phone.page.getByLabel('First name').fill('Zoë');
    await phone.press('Save');
    await phone.sees('Saved.');
    expect((await ok(other.get(`/profiles/${me.id}`))).profile.displayName).toBe('Zoë');

    await phone.signOut();
    await phone.answerPrompts(false);
    await visit('/', 'a play currency');
    await visit('/login', 'Welcome back');
    await visit('/signup', 'Create your account');
    expect(phone.errors).toEqual([]);
  },
);
