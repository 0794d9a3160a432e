import { expect, test } from 'vitest';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { ok } from '../support/caller.ts';
import { buy, closeOrder, listItem } from '../support/shop.ts';
import { startSite } from '../support/site.ts';

// Account 1 sells item 1 to account 2. Order 1 is for two and is open, and order 2 is cancelled.
const site = await startSite();
const [seller, buyer] = [await site.signUp(), await site.signUp()];
const item = await listItem(seller, { stock: 3 });
await ok(buy(buyer, item, { quantity: 2 }));
await ok(closeOrder(seller, await ok(buy(buyer, item)), 'cancel'));

const MISMATCH = 'Account 1 has order 1 from account 2, which does not match its payment or its item.';

test('the books are right to begin with', async () => {
  expect(await faultsOf(site.queries)).toEqual([]);
});

// biome-ignore format: This is a table.
test.each([
  ['update items set sold = 1', 'Account 1 counts 1 of item 1 as sold, but its orders add up to 2.'],
  ["update orders set status = 'open' where id = 2", 'Account 1 counts 2 of item 1 as sold, but its orders add up to 3.'],
  ['update items set stock_limit = 1', 'Account 1 has sold 2 of item 1, but had only 1.'],
  ['update orders set price = 251 where id = 1', MISMATCH],
  ['update orders set price = 9000000000000000000 where id = 1', MISMATCH],
  ['update orders set quantity = 3, price = 166 where id = 1; update items set sold = 3', MISMATCH],
  ['update orders set quantity = 0 where id = 1; update items set sold = 0', MISMATCH],
  ['update transactions set item_id = null where id = 1', MISMATCH],
  ['update items set seller_id = 2', MISMATCH],
  ['delete from items', MISMATCH],
  ['update orders set buyer_id = 1 where id = 1', MISMATCH.replace('account 2', 'account 1')],
  ['delete from orders where id = 2', 'Account 2 has paid account 1 for an item in transaction 2, which has no order.'],
  ["update orders set status = 'cancelled'; update items set sold = 0", 'Account 1 has cancelled order 1 without paying account 2 back.'],
])('the audit notices: %s', async (statements, fault) => {
  expect(await faultsAfter(site, statements)).toContain(fault);
});
