// A café's stall, as docs/guides/run-a-community-currency.md tells it. Everything is done on the pages, on phones.
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { scan } from '../support/qr-codes.ts';
import { becomeOrganiser, expectBalance, openSharedAccount, passAudit } from '../support/whole-runs.ts';

const SETUP_CODE = 'the-secret-of-this-stall';

const server = await startBuiltServer({ SETUP_CODE });

async function join(username: string) {
  const phone = await openPhone(server.url);
  await phone.signUp(username);
  return phone;
}

async function addMember(owner, username: string, role: string, dailyLimit?: string) {
  await owner.press('Add a member');
  await owner.page.getByRole('searchbox').fill(username);
  await owner.press(`Choose @${username}`);
  await owner.page.getByRole('radio', { name: role }).check();
  if (dailyLimit) await owner.page.getByLabel('Daily limit').fill(dailyLimit);
  await owner.press('Add member');
  await owner.item(`@${username}`).getByRole('button', { name: 'Change' }).waitFor();
}

async function switchToCafe(phone) {
  await phone.press('Switch to it');
  await phone.sees('Balance of @cafe');
}

async function addItem(owner, name: string, price: string, stock: string) {
  await owner.page.getByLabel('Name').fill(name);
  await owner.page.getByLabel('Price').fill(price);
  await owner.page.getByLabel('Stock').fill(stock);
  await owner.press('Add');
  await owner.item(name).waitFor();
}

test('a café runs a stall from an empty database, and the audit passes', async () => {
  const olga = await openPhone(server.url);
  await becomeOrganiser(olga, SETUP_CODE, 'olga');
  await olga.page.getByLabel('Starting balance').fill('20');
  await olga.press('Continue');
  await olga.sees('Step 2 of 3');
  const [sam, vic] = [await join('sam'), await join('vic')];

  // The account, its items and its price list.
  await openSharedAccount(olga, 'Corner Café', 'cafe');
  await addMember(olga, 'sam', 'Spender', '5');
  await addMember(olga, 'vic', 'Viewer');
  await switchToCafe(olga);
  await olga.openSection('Your items');
  await olga.press('Add an item');
  await addItem(olga, 'Lemon cake', '3', '1');
  await addItem(olga, 'Soup', '6', '8');
  await olga.follow('Price list');
  await olga.page.emulateMedia({ media: 'print' });
  const [cakeLink, soupLink] = [await scan(olga.item('Lemon cake')), await scan(olga.item('Soup'))];
  await olga.page.emulateMedia({ media: 'screen' });
  await sam.follow(/^Activity/);
  await sam.item('added you').getByRole('link').click();
  await switchToCafe(sam);
  await sam.openSection('Orders');
  await sam.sees('No order is open.');

  // A stranger scans the cake, and gets the last piece just before Vic does.
  await vic.page.goto(cakeLink);
  await vic.press('Review');
  const bea = await openPhone(server.url);
  await bea.page.goto(cakeLink);
  await bea.sees('Sign in to pay');
  await bea.follow('Create an account');
  await bea.page.getByLabel('Username').fill('bea');
  await bea.press('Create a passkey');
  await bea.press('Review');
  await bea.sees("The shared account's members see all of it.");
  await bea.press('Pay ¤3.00');
  await bea.sees("so can the shared account's members");
  await vic.press('Pay ¤3.00');
  await vic.sees('This item is sold out. Nothing was paid.');
  await sam.pressIn('Lemon cake', 'Handed over');
  await sam.sees('No order is open.');

  // The soup is off. Its refund is above Sam's limit, so Olga makes it.
  await bea.page.goto(soupLink);
  await bea.press('Review');
  await bea.press('Pay ¤6.00');
  await sam.pressIn('Soup', 'Refund');
  await sam.sees('Your daily limit in this shared account leaves ¤5.00');
  await olga.openSection('Orders');
  await olga.pressIn('Soup', 'Refund');
  await sam.item('¤6.00 refunded').waitFor();
  await bea.follow('Home');
  await expectBalance(bea, '¤17.00');
  await bea.follow('People');
  await bea.follow('Browse the shop');
  await bea.item('Soup').getByText('8 left').waitFor();
  await bea.item('Lemon cake').getByText('Sold out').waitFor();

  // The viewer sees who refunded, and cannot pay.
  await vic.openSection('Shared accounts');
  await switchToCafe(vic);
  await expectBalance(vic, '¤3.00');
  await vic.item('by @olga').waitFor();
  expect(await vic.page.getByRole('link', { name: 'Pay', exact: true }).count()).toBe(0);

  await olga.follow('Paying as @cafe');
  await olga.pressIn('@sam', 'Remove');
  await sam.sees('You are no longer a member of @cafe.');
  await expectBalance(sam, '¤20.00');

  await olga.press('Switch back');
  await olga.follow('Console');
  await passAudit(olga);
  expect([olga.errors, bea.errors]).toEqual([[], []]);
}, 180_000);
