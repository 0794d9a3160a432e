import { expect, test } from 'vitest';
import { openPhone, withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { scan } from '../support/qr-codes.ts';
import { buy, listItem } from '../support/shop.ts';

const server = await startBuiltServer();

test('a stall prints its price list, a newcomer scans it and buys, and the seller sees the order arrive', async () => {
  const seller = await openPhone(server.url);
  await seller.signUp('stall');
  await seller.goWithin('/app/selling');
  await seller.press('Add an item');
  await seller.page.getByLabel('Name').fill('Tea & <b>cake</b>');
  await seller.page.getByLabel('Price').fill('2,50');
  await seller.page.getByLabel('Stock').fill('3');
  // The reply is lost, and the page must find the item and not offer to add it again.
  await seller.page.route('/items', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await seller.press('Add');
  await seller.sees('It is now for sale.');
  await seller.follow('Price list');
  await seller.page.emulateMedia({ media: 'print' });
  const link = await scan(seller.item('¤2.50'));
  expect(await seller.page.locator('nav:visible, button:visible').count()).toBe(0);
  await seller.page.emulateMedia({ media: 'screen' });
  await seller.goWithin('/app/orders');
  await seller.sees('No order is open.');

  const buyer = await openPhone(server.url);
  await buyer.page.goto(link);
  await buyer.sees('Signing in pays nothing.');
  await buyer.follow('Create an account');
  await buyer.page.getByLabel('Username').fill('newcomer');
  await buyer.press('Create a passkey');
  await buyer.page.getByLabel('How many?').fill('2');
  await buyer.expectAccessible();
  await buyer.press('Review');
  await buyer.page.getByLabel('Sign with my passkey').check();
  await buyer.press('Sign and pay ¤5.00');
  await buyer.sees('Payment complete');
  expect(server.readDatabase('select count(*) from receipts')).toBe(1);

  await seller.sees('2 × Tea & <b>cake</b>');
  await seller.expectAccessible();
  await seller.pressIn('@newcomer', 'Handed over');
  await seller.sees('No order is open.');
  await buyer.goWithin('/app/orders');
  await buyer.item('Handed over').waitFor();
  expect(buyer.errors).toEqual([]);
});

test('a new price is never paid unseen, and a lost reply buys once', async () => {
  const { phone, other } = await withOther(server, 'careful');
  const item = await listItem(other, { name: 'Crème brûlée', stock: 5 });
  await phone.goWithin('/app/search?q=brulee');
  await phone.follow('Search the shop');
  await phone.follow('Crème brûlée');
  await phone.press('Review');
  await ok(other.patch(`/items/${item.id}`, { price: 4 }));
  // The first try is cut off. Its retry's refusal shows that it never went through.
  await phone.page.route('/items/*/buy', (route) => route.abort(), { times: 1 });
  await phone.press('Pay ¤2.50');
  await phone.press('Try again');
  await phone.sees('The price has changed. Nothing was paid.');
  await phone.follow('See the item again');
  await phone.sees('¤4.00');
  await phone.press('Review');

  await phone.page.route('/items/*/buy', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await phone.page.route('/transactions/outcome', (route) => route.abort());
  await phone.press('Pay ¤4.00');
  await phone.sees('may or may not have gone through');
  await ok(other.delete(`/items/${item.id}`));
  await phone.page.reload();
  await phone.press('Try again');
  await phone.sees('Payment complete');
  expect(await other.balance()).toBe(504);
});

test('a seller cancels with a signed refund, and an edit keeps the stock that was sold meanwhile', async () => {
  const { phone, other } = await withOther(server, 'refunds');
  const call = (method: string, path: string, data) =>
    phone.page.request.fetch(path, { method, data }).then((response) => response.json());
  const { item } = await call('POST', '/items', { name: 'Jam', price: 3, stock: 5 });
  await call('PUT', '/me/settings', { unsignedDailyLimit: 1 });
  await phone.goWithin(`/app/selling/${item.id}`);
  await phone.page.getByLabel('Name').fill('Plum jam');
  await ok(buy(other, item, { quantity: 2 }));
  await phone.press('Save changes');
  await phone.sees('Saved.');
  expect((await ok(other.get(`/items/${item.id}`))).item).toMatchObject({ name: 'Plum jam', stock: 3 });

  await phone.confirm('Remove');
  await phone.sees('You sell nothing yet.');
  await phone.goWithin('/app/orders');
  await phone.pressIn('2 × Jam', 'Refund');
  await phone.pressIn('2 × Jam', 'Sign and refund');
  await phone.item('¤6.00 refunded').waitFor();
  expect(await other.balance()).toBe(500);
});
