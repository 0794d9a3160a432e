import { expect, test } from 'vitest';
import { NOTIFICATION_TYPES } from '../../src/notifications/types.ts';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { addMember, openAccount, setMember } from '../support/shared-accounts.ts';
import { closeOrder, listItem } from '../support/shop.ts';

const server = await startBuiltServer();
const makeOrganiser = ({ id }) =>
  server.writeDatabase(`update profiles set role = 'organiser' where user_id = ${id}`);

test('a payee refunds a part though its reply is lost, and then signs for the rest', async () => {
  const { phone, me, other } = await withOther(server, 'payee');
  const payment = await ok(other.pay(me, 10, { note: 'Two tickets' }));
  await phone.goWithin(`/app/transactions/${payment.id}`);
  await phone.follow('Refund');
  await phone.reviewPayment('10.01', 'One ticket');
  await phone.sees('That is too much. You can pay back up to ¤10.00.');
  await phone.reviewPayment('4', 'One ticket');
  await phone.page.route('/transactions/*/refund', (route) => route.fetch().then(() => route.abort()), {
    times: 1,
  });
  await phone.press('Refund ¤4.00');
  await phone.sees('Refund complete');
  expect(await other.balance()).toBe(494);

  await phone.follow('Original payment');
  await phone.sees('¤4.00 paid back');
  await phone.item('One ticket').getByText('You refunded').waitFor();
  await phone.follow('Refund');
  await phone.press('Review');
  await phone.sees('¤4.00 of the ¤10.00 has been paid back already.');
  await phone.page.getByLabel('Sign with my passkey').check();
  await phone.press('Sign and refund ¤6.00');
  await phone.sees('Refund complete');
  await phone.follow('Original payment');
  await phone.item('Signed').waitFor();
  expect(await phone.page.getByRole('link', { name: 'Refund', exact: true }).count()).toBe(0);
  expect(await other.balance()).toBe(500);
});

test("a bill is split with a shared account's members, shows who has paid, and offers the same people again", async () => {
  const { phone, me, other } = await withOther(server, 'treasurer');
  const [keen, slow] = [await server.signUp('keen'), await server.signUp('slow')];
  const club = await openAccount(other);
  for (const person of [keen, slow]) await addMember(other, club, person, 'viewer');
  makeOrganiser(other);
  await ok(setMember(other, club, me, 'viewer'));
  await ok(other.patch('/admin/groups', { group: 'Secret', action: 'add', userIDs: [me.id, keen.id] }));

  await phone.follow('Split');
  await phone.fillPayment('40', 'Pizza');
  await phone.press('Add a group');
  await phone.item('Members of a shared account').waitFor();
  expect(await phone.page.getByText('Secret').count()).toBe(0);
  await phone.pressIn('Members of a shared account', `Add all of @${club.username}`);
  await phone.item('@slow').waitFor();
  await phone.page.setViewportSize({ width: 320, height: 560 });
  const middleOf = async (part) => {
    const { y, height } = await part.boundingBox();
    return y + height / 2;
  };
  const row = phone.item('@slow');
  for (const [way, share] of [
    ['Unequally', row.getByRole('textbox')],
    ['Equally', row.getByText('10.00')],
  ] as const) {
    await phone.page.getByRole('radio', { name: way, exact: true }).check();
    for (const part of [share, row.getByRole('button')])
      expect(await middleOf(part), way).toBeCloseTo(await middleOf(row.locator('.identity')), -1);
  }
  await phone.press('Review');
  await phone.press('Send 3 requests');
  await phone.sees('0 of 3 paid, 3 waiting');

  const requestTo = async (person) => (await person.notifications())[0].transaction;
  await ok(keen.answer(await requestTo(keen), 'approve'));
  await ok(other.answer(await requestTo(other), 'deny'));
  await phone.item('@keen').getByText('Paid').waitFor();
  await phone.item('@other-treasurer').getByText('Denied').waitFor();
  await phone.press('Remind the rest');
  await phone.sees('One person was reminded.');
  await phone.sees('You can do that once a day.');
  expect((await slow.notifications())[0].type).toBe('request_reminder');

  await phone.item('@slow').getByText('Waiting').click();
  await phone.press('Cancel request');
  await phone.sees('Request cancelled');
  await phone.follow('Whole bill');
  await phone.item('@slow').getByText('Cancelled').waitFor();
  await phone.openSection('Splits');
  await phone.item('Pizza').getByText('1 of 3 paid').waitFor();

  makeOrganiser(me);
  await phone.page.goto('/app/split');
  await phone.press('Add a group');
  await phone.press('Add all of Secret');
  await phone.page.getByRole('button', { name: 'Remove @keen' }).waitFor();
  expect(await phone.page.evaluate('JSON.stringify(sessionStorage)')).not.toContain('balance');
  await phone.press('Add a group');
  await phone.press('Add all of Pizza');
  await expect.poll(() => phone.page.getByRole('button', { name: /^Remove @/ }).count()).toBe(4);
  expect(phone.errors).toEqual([]);
});

test("a member's refund for a shared account says who made it, and is not taken for a reversal", async () => {
  const { phone, me, other } = await withOther(server, 'partner');
  makeOrganiser(other);
  const cafe = await openAccount(other);
  await ok(setMember(other, cafe, me, 'viewer'));
  const payment = await ok((await server.signUp('customer')).pay(cafe, 3, { note: 'Tea' }));
  const refund = await ok(cafe.refund(payment, { amount: 1, note: 'Spilt' }));
  await phone.goWithin(`/app/shared/${cafe.id}`);
  await phone.press('Switch to it');
  await phone.sees(`Balance of @${cafe.username}`);
  for (const path of ['/app/wallet', `/app/transactions/${payment.id}`]) {
    await phone.page.goto(path);
    expect(await phone.item('Spilt').innerText()).toMatch(/You refunded customer.*by @other-partner/s);
  }
  expect(await phone.page.getByRole('link', { name: 'Refund', exact: true }).count()).toBe(0);
  await phone.goWithin(`/app/transactions/${refund.id}`);
  await phone.sees('Refund complete');
  expect(await phone.page.getByRole('main').innerText()).not.toMatch(/revers|staff/i);
});

test('every kind of notification has a sentence, and those of the economy lead to their subject', async () => {
  const { phone, me, other } = await withOther(server, 'reader');
  makeOrganiser(other);
  const club = await openAccount(other);
  await ok(setMember(other, club, me, 'owner'));
  const schedule = { every: 'week', start: '2099-01-01T09:00', timeZone: 'UTC' };
  const { standingOrder } = await ok(
    other.post('/standing-orders', { targetID: me.id, amount: 8, note: 'Rent', schedule }),
  );
  const tell = (type, subjectId = null) =>
    server.writeDatabase(`insert into notifications (user_id, type, actor_id, subject_id, created_at)
      values (${me.id}, '${type}', ${other.id}, ${subjectId}, unixepoch())`);
  tell('run_skipped', standingOrder.id);
  const item = await listItem(other);
  await phone.goWithin(`/app/shop/${item.id}`);
  await phone.press('Review');
  await phone.press('Pay ¤2.50');
  await phone.sees('Payment complete');
  const [order] = (await ok(other.get('/orders'))).orders;
  await ok(other.refund(order, { amount: 1 }));
  await ok(closeOrder(other, order, 'cancel'));

  await phone.goWithin('/app/activity');
  for (const [sentence, href] of [
    [`added you to the shared account @${club.username}`, `/app/shared/${club.id}`],
    [
      'A payment of a standing order was skipped, for lack of funds · ¤8.00 from other-reader',
      `/app/standing-orders/${standingOrder.id}`,
    ],
    ['refunded you ¤1.00', `/app/transactions/${order.id + 1}`],
    ['cancelled your order of ¤2.50', `/app/transactions/${order.id}`],
  ])
    expect(await phone.item(sentence).getByRole('link').getAttribute('href')).toBe(href);

  for (const type of NOTIFICATION_TYPES) tell(type);
  await phone.page.reload();
  await expect
    .poll(async () => {
      await phone.page.mouse.wheel(0, 10_000);
      return phone.page.getByRole('list', { name: 'Notifications' }).getByRole('listitem').count();
    })
    .toBe(NOTIFICATION_TYPES.length + 4);
  expect(await phone.page.getByText('did something new').count()).toBe(0);
});

test("an organiser sets the site's credit and a member's own, and a debt within it is no overdraft", async () => {
  const bank = await startBuiltServer({ STARTING_BALANCE: '0' });
  const { phone, me, other } = await withOther(bank, 'banker');
  bank.writeDatabase(`update profiles set role = 'organiser' where user_id = ${me.id}`);
  await phone.page.goto('/app/admin/settings');
  await phone.page.getByLabel('Credit limit').fill('20');
  for (const name of ['Shop', 'Shared accounts']) await phone.page.getByRole('checkbox', { name }).uncheck();
  await phone.press('Save');
  await phone.sees('Saved.');
  expect(await ok(other.get('/site'))).toMatchObject({ shop: false, sharedAccounts: false });

  await ok(other.pay(me, 15));
  await phone.goWithin(`/app/admin/members/${other.id}`);
  await phone.sees('With their credit, they can spend ¤5.00.');
  for (const [typed, limit, sentence] of [
    ['12,5', 12.5, 'Overdrawn: they can be paid, but cannot pay.'],
    ['', 20, 'they can spend ¤5.00.'],
  ]) {
    await phone.page.getByLabel('Own credit limit').fill(typed);
    await phone.press('Set limit');
    await phone.sees(sentence);
    await phone.sees('Saved.');
    expect((await other.me()).creditLimit).toBe(limit);
  }

  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('21', 'Gardening');
  await phone.press('Pay ¤21.00');
  await phone.sees('Payment complete');
  for (const path of ['/', '/app/wallet']) {
    await phone.goWithin(path);
    await phone.sees('−¤6.00');
    await phone.sees('With your credit of ¤20.00, you can spend ¤14.00.');
  }
  expect(await phone.page.getByText('overdrawn').count()).toBe(0);
});
