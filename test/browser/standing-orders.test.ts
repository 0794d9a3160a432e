import { expect, test } from 'vitest';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { loseNextReply } from '../support/own-devices.ts';
import { openAccount, setMember } from '../support/shared-accounts.ts';
import { makeOrder } from '../support/standing-orders.ts';

const server = await startBuiltServer({ UNSIGNED_DAILY_LIMIT: '5' });

// It is far from the server's zone, and has no daylight-saving change at which a local time would be ambiguous.
const IN_TOKYO = { timezoneId: 'Asia/Tokyo' };
const minuteInTokyo = (fromNow = 0) =>
  new Date(Date.now() + (9 * 60 + fromNow) * 60_000).toISOString().slice(0, 16);

async function repeatWeeklyFromNow({ page, press }) {
  await press('Later or repeat');
  await page.getByRole('radio', { name: 'Weekly' }).check();
  await page.getByLabel('First time').fill(minuteInTokyo());
}

test('a weekly order is signed once though its reply is lost, pays with a receipt, and is paused, resumed and cancelled', async () => {
  const { phone, other } = await withOther(server, 'tenant', IN_TOKYO);
  const { page } = phone;
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.fillPayment('8', 'Rent');
  await repeatWeeklyFromNow(phone);
  await page.getByLabel('Ends', { exact: true }).selectOption('After a number of times');
  await page.getByLabel('How many times?').fill('3');
  await phone.press('Review');
  await phone.sees('above the daily limit of ¤5.00, so it must be signed');

  await loseNextReply(phone, 'POST', '/standing-orders');
  await page.route('/standing-orders/outcome', (route) => route.abort());
  await phone.press('Sign and schedule');
  await phone.sees('may or may not have gone through');
  await page.reload();
  await phone.answerPrompts(false);
  await phone.press('Try again');

  await phone.follow('Paid');
  const { text } = await phone.download('Download receipt');
  const key = await page.getByText(/^[0-9a-f]{64}$/).innerText();
  const schedule = { every: 'week', count: 3, timeZone: 'Asia/Tokyo' };
  expect(await verifyReceipt(JSON.parse(text), { key })).toMatchObject({
    statement: { amount: 8, schedule },
  });

  await page.goBack();
  const statuses = async () =>
    (await ok(other.get('/standing-orders?direction=incoming'))).standingOrders.map(({ status }) => status);
  await phone.press('Pause');
  await phone.sees('It is paused.');
  expect(await statuses()).toEqual(['paused']);
  await phone.press('Resume');
  await phone.sees('Next time');
  await phone.confirm('Cancel for good');
  await phone.sees('The standing order is cancelled.');
  expect([await statuses(), await other.balance()]).toEqual([['cancelled'], 508]);
});

test("an organiser schedules a group's wages, which are paid and logged, and a first time that has passed is refused", async () => {
  const { phone, me, other } = await withOther(server, 'bursar', IN_TOKYO);
  const { page } = phone;
  server.writeDatabase(`update profiles set role = 'organiser' where user_id = ${me.id}`);
  await page.request.patch(`/admin/members/${other.id}`, { data: { groups: ['Blue'] } });
  await page.goto('/app/admin/money/grant');
  await phone.fillPayment('12', 'Wages');
  await page.getByRole('radio', { name: 'A group' }).check();
  await page.getByLabel('Group', { exact: true }).selectOption('Blue');
  await repeatWeeklyFromNow(phone);

  // The browser's clock is behind, so only the server knows that the time has passed.
  await page.clock.setFixedTime(Date.now() - 3_600_000);
  await page.getByLabel('First time').fill(minuteInTokyo(-30));
  await phone.press('Review');
  await page.clock.setSystemTime(Date.now());
  await phone.press('Schedule the grant');
  await phone.sees('Nothing was scheduled, because its first time has passed.');
  await phone.press('Back to the form');
  await page.getByLabel('First time').fill(minuteInTokyo());
  await phone.press('Review');
  await phone.press('Schedule the grant');

  await phone.sees('The grant is scheduled.');
  await expect.poll(() => other.balance(), { timeout: 15_000 }).toBe(512);
  const wages = 'Everyone in Blue';
  await phone.item(wages).getByText('Grant to each: ¤12.00 a week').waitFor();
  await phone.pressIn(wages, 'What it has done');
  await phone.item(wages).getByText('Granted').waitFor();
  await phone.goWithin('/app/admin/log');
  await phone.item('scheduled a grant of ¤12.00 to 1 person.').getByText('For the group “Blue”').waitFor();
});

test("a spender schedules for a shared account, and is not offered to change another member's order", async () => {
  const { phone, me, other } = await withOther(server, 'spender');
  const account = await openAccount(other);
  await ok(other.relate(me, 'friend'));
  await phone.page.request.post(`/profiles/${other.id}`, { data: { relationship: 'friend' } });
  await ok(setMember(other, account, me, 'spender', 4));
  const owners = await makeOrder(account, other, 1);
  await phone.goWithin(`/app/shared/${account.id}`);
  await phone.press('Switch to it');
  await phone.sees(`Balance of @${account.username}`);

  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.sees('Your daily limit leaves you ¤4.00 to spend.');
  await phone.press('Later or repeat');
  await phone.reviewPayment('3', 'Milk');
  await phone.press('Schedule');
  await phone.press('Pause');
  await phone.sees('It is paused.');
  const [made] = (await ok(account.get('/standing-orders'))).standingOrders;
  expect(made).toMatchObject({ note: 'Milk', status: 'paused', by: { id: me.id } });

  await phone.goWithin(`/app/standing-orders/${owners.id}`);
  await phone.sees('An owner of the account can pause or cancel it');
});
