// A time bank, as docs/guides/run-a-community-currency.md tells it. Everything is done on the pages, on phones.
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { loseNextReply } from '../support/own-devices.ts';
import { scan } from '../support/qr-codes.ts';
import {
  becomeOrganiser,
  expectBalance,
  openConsoleSection,
  openSharedAccount,
  passAudit,
} from '../support/whole-runs.ts';

const SETUP_CODE = 'the-secret-of-this-bank';
const IN_UTC = { timezoneId: 'UTC' };

const server = await startBuiltServer({ SETUP_CODE });

async function setUp(treasurer) {
  const { page } = treasurer;
  await becomeOrganiser(treasurer, SETUP_CODE, 'tess');
  await page.getByLabel('Starting balance').fill('0');
  await page.getByLabel('Credit limit').fill('10');
  await treasurer.press('Continue');
  await page.getByRole('radio', { name: 'Invited' }).check();
  await treasurer.press('Continue');
  await treasurer.sees('your own account has ¤500.00');
  await treasurer.expectAccessible();
  await loseNextReply(treasurer, 'POST', '/admin/charges');
  await treasurer.press('Start me at 0 too');
  await treasurer.sees('You now start at 0');
}

async function makeInviteLink(treasurer) {
  await treasurer.follow('Make a link');
  await treasurer.page.getByLabel('Group').fill('Neighbours');
  await treasurer.press('Make a link');
  return scan(treasurer.page);
}

async function join(link: string, username: string) {
  const phone = await openPhone(server.url, {}, IN_UTC);
  await phone.page.goto(link);
  await phone.page.getByLabel('Username').fill(username);
  await phone.press('Create a passkey');
  await phone.sees('With your credit of ¤10.00, you can spend ¤10.00.');
  return phone;
}

async function startPaying(phone, username: string) {
  await phone.follow('Home');
  await phone.follow('Pay');
  await phone.page.getByRole('searchbox').fill(username);
  await phone.follow(new RegExp(`@${username}`));
}

async function repeatFromNow({ page, press }, howOften: string) {
  await press('Later or repeat');
  await page.getByRole('radio', { name: howOften }).check();
  await page.getByLabel('First time').fill(new Date().toISOString().slice(0, 16));
  await press('Review');
}

test('a treasurer runs a time bank from an empty database, and its balances add up to zero', async () => {
  const tess = await openPhone(server.url, {}, IN_UTC);
  await setUp(tess);
  const link = await makeInviteLink(tess);
  const [ada, ben] = [await join(link, 'ada'), await join(link, 'ben')];

  // Two members at zero trade, and one of them meets her limit.
  await startPaying(ada, 'ben');
  await ada.reviewPayment('6', 'Gardening');
  await ada.press('Pay ¤6.00');
  await ada.sees('Payment complete');
  await startPaying(ada, 'ben');
  await ada.sees('Your balance is −¤6.00 with a credit of ¤10.00, so you can spend ¤4.00.');
  await ada.reviewPayment('5', 'The fence');
  await ada.sees('That is ¤1.00 beyond your credit limit.');

  // A refund, which does not count as having paid her before.
  await ben.follow(/^Activity/);
  await ben.item('Gardening').getByRole('link').click();
  await ben.follow('Refund');
  await ben.reviewPayment('1', 'It took only five hours');
  await ben.press('Refund ¤1.00');
  await ben.sees('Refund complete');
  await startPaying(ben, 'ada');
  await ben.fillPayment('2', 'Guitar lesson');

  // A signed weekly order.
  await repeatFromNow(ben, 'Weekly');
  await ben.sees('This is your first payment to @ada');
  await ben.page.getByLabel('Sign with my passkey').check();
  await ben.press('Sign and schedule');
  await ben.follow('Paid');
  await ben.sees('Signed with a passkey');

  // A split, which Tess pays at once and Ben after a reminder.
  await ada.follow('Home');
  await expectBalance(ada, '−¤3.00');
  await ada.follow('Split');
  await ada.fillPayment('3', 'Soup night');
  for (const username of ['ben', 'tess']) {
    await ada.page.getByLabel('Find people to split with').fill(username);
    await ada.press(`Add @${username}`);
  }
  await ada.press('Review');
  await ada.press('Send 2 requests');
  await tess.follow(/^Requests/);
  await tess.follow(/^Review/);
  await tess.press('Approve and pay ¤1.00');
  await ada.sees('1 of 2 paid, 1 waiting');
  await ada.press('Remind the rest');
  await ben.follow(/^Activity/);
  await ben.item('reminded you').getByRole('link').click();
  await ben.press('Approve and pay ¤1.00');
  await ada.item('@ben').getByText('Paid').waitFor();

  // A monthly fee, which the treasurer passes on to the community's own account.
  await openSharedAccount(tess, 'Community fund', 'fund');
  await tess.follow('Console');
  await tess.sees('The balances add up to zero');
  await openConsoleSection(tess, 'Money');
  await tess.follow('Charge');
  await tess.fillPayment('0.5', 'Membership fee');
  await tess.page.getByRole('radio', { name: 'A group' }).check();
  await tess.page.getByLabel('Group', { exact: true }).selectOption('Neighbours');
  await repeatFromNow(tess, 'Monthly');
  await tess.press('Schedule the charge');
  await ada.follow('Home');
  await expectBalance(ada, '−¤1.50');
  await openConsoleSection(tess, 'Overview');
  await tess.sees('grant ¤1.00 to one account');
  await tess.expectAccessible();
  await tess.follow('grant');
  expect(await tess.page.getByLabel('Amount').inputValue()).toBe('1.00');
  await tess.page.getByLabel('What is it for?').fill('Fees');
  await tess.page.getByRole('searchbox').fill('fund');
  await tess.press('Add @fund');
  await tess.press('Review');
  await tess.press('Grant to 1 person');
  await tess.sees('Granted to 1 person.');

  await openConsoleSection(tess, 'Members');
  const balances = tess.page.getByRole('list', { name: 'Members' }).locator('.amount');
  await expect.poll(() => balances.allInnerTexts()).toEqual(['−¤1.50', '¤1.50', '¤1.00', '−¤1.00']);
  await passAudit(tess);
  await tess.sees('The balances add up to zero');
  expect(await tess.page.getByText('overdrawn').count()).toBe(0);
  expect([ada.errors, ben.errors]).toEqual([[], []]);
}, 180_000);
