import { expect, test } from 'vitest';
import { openPhone, withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { openAccount, removeMember, setMember } from '../support/shared-accounts.ts';
import { listItem } from '../support/shop.ts';

const server = await startBuiltServer();

const barOf = ({ page }) => page.getByRole('complementary', { name: 'Shared account' });

async function befriend(phone, me, other) {
  await ok(other.relate(me, 'friend'));
  await phone.goWithin(`/app/people/${other.id}`);
  await phone.press('Accept friend');
  await phone.sees('You are friends');
}

async function switchTo(phone, account) {
  await phone.goWithin(`/app/shared/${account.id}`);
  await phone.press('Switch to it');
  await phone.sees(`Balance of @${account.username}`);
}

/** Someone at the web app who acts for an account with 100 in it, which someone else owns. */
async function asMember(name: string, role: string, dailyLimit?: number) {
  const { phone, me, other: owner } = await withOther(server, name);
  const account = await openAccount(owner, 100);
  await befriend(phone, me, owner);
  await ok(setMember(owner, account, me, role, dailyLimit));
  await switchTo(phone, account);
  return { phone, me, owner, account };
}

test('an owner opens an account, manages a member with their own passkey, renames it and closes it', async () => {
  const { phone, me, other } = await withOther(server, 'founder');
  const { page } = phone;
  await befriend(phone, me, other);
  await phone.openSection('Shared accounts');
  await phone.press('Open a shared account');
  await page.getByLabel('Name', { exact: true }).fill('Chess <b>club</b>');
  await page.getByLabel('Its username').fill('@chess');
  await phone.press('Open it');
  await phone.press('Switch to it');
  await barOf(phone).getByRole('link', { name: 'Paying as @chess' }).click();

  server.writeDatabase(`update sessions set verified_at = 0 where user_id = ${me.id}`);
  await phone.press('Add a member');
  await phone.press(`Choose @${other.username}`);
  await page.getByLabel('Spender').check();
  await page.getByLabel('Daily limit').fill('12,50');
  await phone.expectAccessibleInBothThemes();
  await phone.press('Add member');
  await phone.sees('Spender, up to ¤12.50 a day');
  await phone.pressIn(other.username, 'Change');
  await page.getByLabel('Daily limit').fill('');
  await phone.press('Save');
  await phone.sees('Spender, with no daily limit');

  await phone.openSection('Profile');
  await page.getByLabel('Name').fill('Chess & Go');
  await phone.press('Save');
  await phone.sees('Saved.');
  const { accounts } = await ok(other.get('/me/accounts'));
  expect(accounts).toMatchObject([{ displayName: 'Chess & Go', role: 'spender', dailyLimit: null }]);

  await page.goto('/app/account/data');
  await phone.sees('This page is your own');
  await phone.press('Go on as @founder');
  await phone.sees('Nobody can have @founder again');
  await phone.goWithin(`/app/shared/${accounts[0].id}`);
  await phone.pressIn(other.username, 'Remove');
  await phone.sees('They were removed.');
  await phone.confirm('Close the account');
  await phone.sees('You belong to no shared account.');
});

test('a spender signs with their own passkey, within their limit, and a removal takes them home', async () => {
  const { phone, me, owner, account } = await asMember('barista', 'spender', 10);
  const { page } = phone;
  await page.goto(`/app/pay/${owner.id}`);
  await phone.reviewPayment('8', 'Beans');
  await page.getByLabel('Sign with my passkey').check();
  await phone.press('Sign and pay ¤8.00');
  await phone.sees('Payment complete');
  expect(await account.balance()).toBe(92);
  await barOf(phone).getByRole('link').click();
  await phone.sees('You can still pay ¤2.00 of your ¤10.00 a day.');

  await phone.goWithin(`/app/pay/${owner.id}`);
  await phone.reviewPayment('1', 'Milk');
  await ok(removeMember(owner, account, me));
  await phone.sees(`You are no longer a member of @${account.username}.`);
  await page.getByRole('region', { name: 'Your balance' }).getByText('¤500.00').waitFor();
  await page.goBack();
  expect(await page.getByLabel('Amount').inputValue()).toBe('');
  await phone.press('Dismiss');
  expect(await barOf(phone).count()).toBe(0);
});

test('an unfinished payment, the news and the choice itself stay with their account and their tab', async () => {
  const { phone, me, owner, account } = await asMember('careful', 'spender');
  const { page } = phone;
  await ok(owner.pay(me, 3, { note: 'For you alone' }));
  await ok(owner.pay(account, 5, { note: 'For the till' }));
  await page.locator('.balance-card').getByText('¤105.00').waitFor();
  expect(await page.getByText('For you alone').count()).toBe(0);

  const secondTab = await page.context().newPage();
  await secondTab.goto('/');
  await secondTab.getByText('Balance of @careful').waitFor();
  await secondTab.close();

  await phone.goWithin(`/app/pay/${owner.id}`);
  await phone.reviewPayment('7', 'Cups');
  await page.route('/transactions', (route) => route.abort(), { times: 1 });
  await phone.press('Pay ¤7.00');
  await page.getByRole('button', { name: 'Try again' }).waitFor();
  await phone.press('Switch back');
  await phone.sees('Balance of @careful');
  await phone.goWithin(`/app/pay/${owner.id}`);
  expect(await page.getByLabel('Amount').inputValue()).toBe('');
  await switchTo(phone, account);
  await phone.goWithin(`/app/pay/${owner.id}`);
  await phone.press('Try again');
  await phone.sees('Payment complete');
  expect(await account.balance()).toBe(98);

  // The sign-in ends behind the tab's back, and autofill signs the same person in again.
  server.writeDatabase(`delete from sessions where user_id = ${me.id}`);
  await page.goto('/');
  await phone.follow('Sign in');
  await phone.sees('Balance of @careful');
  await switchTo(phone, account);
  await phone.signOut();
  await phone.follow('Sign in');
  await phone.sees('Balance of @careful');
});

test('a suspension ends the choice and says so, and another member who signs in does not inherit it', async () => {
  const { phone, owner, account } = await asMember('treasurer', 'owner');
  const suspend = (at: string) =>
    server.writeDatabase(`update users set suspended_at = ${at} where id = ${account.id}`);
  suspend('1');
  await phone.page.reload();
  await phone.sees(`The shared account @${account.username} has been suspended.`);
  suspend('null');

  await switchTo(phone, account);
  const cookies = owner.jar.header.cookie.split('; ').map((pair) => pair.split(/=(.*)/));
  await phone.page.context().addCookies(cookies.map(([name, value]) => ({ name, value, url: server.url })));
  await phone.page.reload();
  await phone.sees(`Balance of @${owner.username}`);
  expect(await barOf(phone).count()).toBe(0);

  await switchTo(phone, account);
  await barOf(phone).getByRole('link').click();
  await phone.confirm('Leave');
  await phone.sees(`You are no longer a member of @${account.username}.`);
  await phone.sees(`Balance of @${owner.username}`);
});

test('a viewer is offered nothing that changes the account, and a new role shows at once', async () => {
  const { phone, me, owner, account } = await asMember('auditor', 'viewer');
  const { page } = phone;
  const request = await ok(owner.request(account, 4));
  const payment = await ok(owner.pay(account, 2));
  const item = await listItem(owner);
  const ownItem = await listItem(account);
  for (const path of [
    `/app/people/${owner.id}`,
    `/app/transactions/${request.id}`,
    `/app/transactions/${payment.id}`,
    `/app/shop/${item.id}`,
    `/app/selling/${ownItem.id}`,
    '/app/selling',
    '/app/standing-orders',
    '/app/splits',
    '/app/activity',
    '/',
  ]) {
    await page.goto(path);
    await barOf(phone).getByText('Viewing').waitFor();
    await expect.poll(() => page.locator('.loading').count()).toBe(0);
    const offers = page.locator(
      'main :is(button:enabled, textarea, a[href*="/app/pay/"], a[href*="to=pay"])',
    );
    // An item's link can be copied and saved by anyone.
    expect.soft(await offers.filter({ hasNotText: /Copy|Save$/ }).allTextContents(), path).toEqual([]);
  }
  expect(phone.errors).toEqual([]);

  await phone.goWithin(`/app/pay/${owner.id}?amount=3`);
  await phone.sees('Your role does not allow this');
  await phone.expectAccessible();
  await ok(setMember(owner, account, me, 'spender'));
  await barOf(phone).getByText('Paying as').waitFor();
  expect(await page.getByLabel('Amount').inputValue()).toBe('3');
});

test('a last owner who would delete themselves is led to their shared accounts', async () => {
  const { phone, me } = await withOther(server, 'last.owner');
  await phone.page.request.post(`${server.url}/accounts`, { data: { username: 'orphan', name: 'Orphan' } });
  await phone.goWithin('/app/account/data');
  await phone.page.getByRole('textbox').fill(me.username);
  await phone.press('Delete my account');
  await phone.follow('your shared accounts');
  await phone.sees('@orphan');
});

test('the account page has no rows for what the site has turned off', async () => {
  const plain = await startBuiltServer({ SHOP: 'off', SHARED_ACCOUNTS: 'off' });
  const phone = await openPhone(plain.url);
  await phone.signUp('plain');
  await phone.follow('Account');
  await phone.sees('Standing orders');
  expect(await phone.page.getByRole('link', { name: /shop|Your items|Shared accounts/ }).count()).toBe(0);
});
