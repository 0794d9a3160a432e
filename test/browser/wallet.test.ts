import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';

const server = await startBuiltServer();
// The page also reads everything again every 20 seconds, which must not be what passes a test.
const BEFORE_POLLING = { timeout: 10_000 };

const amountsOn = (page, list = 'Movements') =>
  page.getByRole('list', { name: list }).locator('.top-line > .amount').allInnerTexts();
const shows = (page, amounts, totals) =>
  expect
    .poll(async () => [await amountsOn(page), await page.locator('dd').allInnerTexts()], BEFORE_POLLING)
    .toEqual([amounts, totals]);

/** Dates the account's movements, the oldest first. */
function redate(userId: number, times: string[]) {
  for (const [place, time] of times.entries()) {
    const id = `(select transfer_id from ledger_entries where account_id = ${userId} order by 1 limit 1 offset ${place})`;
    const seconds = Date.parse(time) / 1000;
    server.writeDatabase(`update ledger_transfers set created_at = ${seconds} where id = ${id};
      insert into ledger_hours (hour_start, first_id) values (${seconds - (seconds % 3600)}, 0)`);
  }
}

test('a grant is in the wallet and in "Just mine", and list, totals and chart follow the balance live', async () => {
  const { phone, me, other } = await withOther(server, 'granted');
  const { page } = phone;
  await ok(other.pay(me, 25, { note: 'Tea' }));
  expect(server.runTessera(['grant', 'granted', '40', '--note', 'Prize']).stderr).toBe('');
  await phone.follow('Just mine');
  await expect.poll(() => amountsOn(page, 'Payments')).toEqual(['+¤40.00', '+¤25.00', '+¤500.00']);
  await phone.item('Tea').getByRole('button', { name: 'Like' }).click();
  await phone.item('Tea').getByRole('button', { name: 'Like 1', pressed: true }).waitFor();

  await phone.follow(/open your wallet/);
  await shows(page, ['+¤40.00', '+¤25.00', '+¤500.00'], ['¤500.00', '+¤65.00', '¤0.00', '¤565.00']);
  // Together these leave the balance as it was.
  await ok(other.pay(me, 100));
  await page.request.post('/transactions', { data: { targetID: other.id, amount: 100, note: 'Back' } });
  await shows(
    page,
    ['−¤100.00', '+¤100.00', '+¤40.00', '+¤25.00', '+¤500.00'],
    ['¤500.00', '+¤165.00', '−¤100.00', '¤565.00'],
  );
  await phone.sees('Between ¤500.00 and ¤665.00');
  await phone.expectAccessibleInBothThemes();
  expect(phone.errors).toEqual([]);
});

test('the chosen days hold for list, balances and download, and stay in the address with the search', async () => {
  const { phone, me, other } = await withOther(server, 'dated', { timezoneId: 'Asia/Tokyo' });
  const { page } = phone;
  for (const [amount, note] of [
    [1, 'Before'],
    [2, 'Café & cake'],
    [4, 'Rent'],
    [8, 'After'],
  ])
    await ok(other.pay(me, amount, { note }));
  redate(me.id, ['2020-03-01T00:00Z', '2020-03-09T14:59Z', '2020-03-09T15:00Z', '2020-03-11T14:59Z']);
  await phone.goWithin('/app/wallet');
  await page.getByLabel('First day').fill('2020-03-10');
  await page.getByLabel('Last day').fill('2020-03-01');
  await phone.sees('The last day must not be before the first day.');
  await page.getByLabel('Last day').fill('2020-03-11');
  const totals = ['¤501.00', '+¤6.00', '¤0.00', '¤507.00'];
  await shows(page, ['+¤4.00', '+¤2.00'], totals);
  const { text } = await phone.download('Download statement');
  expect(text.match(/\d\.00,\d+\.00/g)).toEqual(['2.00,503.00', '4.00,507.00']);

  await page.getByLabel('Search movements').fill('cafe &');
  await shows(page, ['+¤2.00'], totals);
  await page.reload();
  await shows(page, ['+¤2.00'], totals);
  expect(await page.getByLabel('Search movements').inputValue()).toBe('cafe &');
  await phone.follow('Week');
  await phone.sees('No movement of these days matches that.');
  await page.getByLabel('Search movements').fill('');
  await shows(page, ['+¤8.00'], ['¤507.00', '+¤8.00', '¤0.00', '¤515.00']);
  await page.goBack();
  await shows(page, ['+¤2.00'], totals);
  expect(await page.getByLabel('Search movements').inputValue()).toBe('cafe &');
});

test.each([
  ['unknown', 'Etc/Unknown'],
  ['martian', 'Mars/Olympus'],
])('in the %s time zone the statement is in UTC, and the page says so', async (name, zone) => {
  const { phone, me } = await withOther(server, name);
  redate(me.id, ['2020-03-01T23:30Z']);
  await phone.page.addInitScript(`{
    const { resolvedOptions } = Intl.DateTimeFormat.prototype;
    Intl.DateTimeFormat.prototype.resolvedOptions = function () {
      return { ...resolvedOptions.call(this), timeZone: '${zone}' };
    };
  }`);
  await phone.page.goto('/app/wallet?to=2020-03-01');
  await phone.sees('these days and the statement are in UTC');
  await shows(phone.page, ['+¤500.00'], ['¤500.00', '¤0.00', '¤0.00', '¤500.00']);
  expect((await phone.download('Download statement')).text).toContain('2020-03-01 23:30:00,,opening');
  expect(await phone.page.getByRole('alert').count()).toBe(0);
});
