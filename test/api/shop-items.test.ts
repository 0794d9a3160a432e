// Listing, browsing and searching items, and reporting them.
import { describe, expect, test } from 'vitest';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { addMember, openAccount } from '../support/shared-accounts.ts';
import { buy, closeOrder, listItem, stockOf } from '../support/shop.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const teacher = await signUpStaff(site);

const browse = (viewer, query = {}) => ok(viewer.get(`/items?${new URLSearchParams(query)}`));
const idsFor = async (viewer, query = {}) => (await browse(viewer, query)).items.map(({ id }) => id);
const gone = (answer) => refused(answer, 404, 'item_not_found');
const storedItem = ({ id }, more = {}) => ({
  seller_id: id,
  status: 'listed' as const,
  price: 100,
  sold: 0,
  created_at: 0,
  search_text: 'filler',
  name: 'Filler',
  ...more,
});

test('only its seller changes or removes an item, and a change keeps the fields that it leaves out', async () => {
  const [seller, buyer] = await site.signUpMany(2);
  const item = await listItem(seller, { name: ' Tea ', description: 'Green\nand hot', stock: 5 });
  const path = `/items/${item.id}`;
  expect(item).toEqual({
    id: item.id,
    name: 'Tea',
    description: 'Green\nand hot',
    price: 2.5,
    stock: 5,
    seller: expect.objectContaining({ id: seller.id }),
    dateCreated: expect.any(Number),
  });
  await ok(buy(buyer, item, { quantity: 2 }));
  expect(await ok(seller.patch(path, { price: '3' }))).toEqual({ item: { ...item, price: 3, stock: 3 } });
  expect((await ok(seller.patch(path, { stock: 1 }))).item).toMatchObject({ stock: 1, price: 3 });
  const cleared = await ok(seller.patch(path, { stock: null, description: null }));
  expect(cleared.item).toMatchObject({ stock: null, description: null });

  await refused(buyer.patch(path, { price: 0.01 }), 403, 'not_allowed');
  await refused(buyer.delete(path), 403, 'not_allowed');
  await ok(seller.delete(path));
  for (const answer of [buyer.get(path), buy(buyer, item), seller.patch(path, {}), seller.delete(path)])
    await gone(answer);
});

test('bad input names its field and changes nothing', async () => {
  const seller = await site.signUp();
  const item = await listItem(seller, { name: '👨‍👩‍👧‍👦'.repeat(80), description: '👨‍👩‍👧‍👦'.repeat(500) });
  const faults = {
    name: [' ', 'a\nb', 'x'.repeat(81), 'a\0', 7],
    description: ['x'.repeat(501)],
    price: [0, -1, 0.001, 1e9 + 1, 'free'],
    stock: [-1, 1.5, 1_000_001],
  };
  for (const [field, values] of Object.entries(faults))
    for (const value of values) {
      const body = { name: 'Tea', price: 1, [field]: value };
      await refused(seller.post('/items', body), 400, 'invalid_field', field);
      await refused(seller.patch(`/items/${item.id}`, body), 400, 'invalid_field', field);
    }
  await refused(seller.post('/items', { name: 'Tea' }), 400, 'missing_field', 'price');
  expect((await browse(seller, { sellerID: seller.id })).items).toEqual([item]);
});

test('no race passes the limit of 200 items, and a removed item makes room', async () => {
  const seller = await site.signUp();
  await site.queries
    .insertInto('items')
    .values(Array.from({ length: 199 }, () => storedItem(seller)))
    .execute();
  const add = (caller) => caller.post('/items', { name: 'Last', price: 1 });
  const answers = await Promise.all([seller, second.admit(seller), seller].map(add));
  expect(countStatuses(answers)).toEqual({ 200: 1, 409: 2 });
  await refused(add(seller), 409, 'too_many_items');
  await ok(seller.delete(`/items/${answers.find(({ status }) => status === 200).body.item.id}`));
  await ok(add(seller));
});

test('a search ignores case and accents, wants every word, and takes wildcards as text', async () => {
  const [seller, viewer] = await site.signUpMany(2);
  const tag = uniqueName();
  const add = async (name, words = '') =>
    (await listItem(seller, { name, description: `${words} ${tag}` })).id;
  const [creme, half, snake, plain] = [
    await add('Crème BRÛLÉE', 'Süß'),
    await add('50% off!'),
    await add('a_b \\ Чай'),
    await add('500 axb'),
  ];
  const found = { 'brulee CREME': [creme], süss: [creme], 'creme off': [], '0%': [half], '!': [half] };
  const more = { a_b: [snake], '\\': [snake], чАЙ: [snake], '': [plain, snake, half, creme] };
  for (const [words, ids] of Object.entries({ ...found, ...more }))
    expect(await idsFor(viewer, { query: `${words} ${tag}` }), words).toEqual(ids);

  await ok(seller.patch(`/items/${plain}`, { name: 'Éclair' }));
  expect(await idsFor(viewer, { query: 'eclair', sellerID: seller.id })).toEqual([plain]);
  for (const filter of [{ query: tag }, { sellerID: seller.id }, {}]) {
    const first = await browse(viewer, { ...filter, limit: 2 });
    expect(first.pagination).toEqual({ lastItemID: snake });
    expect(await idsFor(viewer, { ...filter, limit: 2, ...first.pagination })).toEqual([half, creme]);
  }
  await refused(viewer.get(`/items?query=${'x'.repeat(101)}`), 400, 'invalid_field', 'query');
});

test.each([
  ['has blocked the buyer', (seller, buyer) => seller.relate(buyer, 'blocked')],
  ['is blocked by the buyer', (seller, buyer) => buyer.relate(seller, 'blocked')],
  ['is suspended', ({ id }) => teacher.patch(`/admin/members/${id}`, { suspended: true })],
  ['has left', ({ id }) => teacher.delete(`/admin/members/${id}`)],
])('an item is not shown, sold or reported if its seller %s', async (_what, change) => {
  const [seller, buyer] = await site.signUpMany(2);
  const item = await listItem(seller, { name: uniqueName() });
  expect(await idsFor(buyer, { limit: 1 })).toEqual([item.id]);
  await ok(change(seller, buyer));
  for (const filter of [{}, { sellerID: seller.id }, { query: item.name }])
    expect(await idsFor(buyer, filter)).not.toContain(item.id);
  await gone(buyer.get(`/items/${item.id}`));
  await gone(buy(buyer, item, { price: 99 }));
  await gone(buyer.post('/reports', { itemID: item.id }));
});

test('acting for a shared account gets nobody past a block of their own', async () => {
  const [seller, owner, member] = await site.signUpMany(3);
  const club = await openAccount(owner, 10);
  const blocked = await addMember(owner, club, member);
  const item = await listItem(seller);
  await ok(seller.relate(member, 'blocked'));
  expect(await idsFor(blocked, { sellerID: seller.id })).toEqual([]);
  await gone(blocked.get(`/items/${item.id}`));
  await gone(buy(blocked, item));
  await ok(buy(club, item));
});

test('with the shop off, only removing an item, finishing an order and a retry still work', async () => {
  const [seller, buyer] = await site.signUpMany(2);
  const item = await listItem(seller);
  const key = { 'idempotency-key': 'once' };
  const bought = await ok(buy(buyer, item, {}, key));
  await ok(second.admit(teacher).put('/admin/settings', { shop: false }));
  for (const answer of [
    buyer.get('/items'),
    buyer.get(`/items/${item.id}`),
    buy(buyer, item),
    seller.post('/items', { name: 'Tea', price: 1 }),
    seller.patch(`/items/${item.id}`, { price: 1 }),
  ])
    await refused(answer, 403, 'shop_off');
  expect(await ok(buy(buyer, item, {}, key))).toEqual(bought);
  expect((await ok(closeOrder(seller, bought, 'cancel'))).order.status).toBe('cancelled');
  await ok(seller.delete(`/items/${item.id}`));
  await ok(teacher.put('/admin/settings', { shop: true }));
});

describe('hiding', () => {
  async function reportAndHide(reporter, subject) {
    await ok(reporter.post('/reports', subject));
    const [open] = (await ok(teacher.get('/admin/reports'))).reports;
    const { report } = await ok(teacher.put(`/admin/reports/${open.id}`, { action: 'hide' }));
    return { open, report };
  }

  test('an item erases its text everywhere, tells its seller, and leaves its orders to be finished', async () => {
    const [seller, buyer] = await site.signUpMany(2);
    const item = await listItem(seller, { name: 'Nincompoop', description: 'For a nincompoop' });
    const key = { 'idempotency-key': 'once' };
    const bought = await ok(buy(buyer, item, { quantity: 2 }, key));
    const other = await ok(buy(buyer, await listItem(seller)));
    const { open, report } = await reportAndHide(buyer, { itemID: item.id });
    expect(open).toMatchObject({
      kind: 'item',
      author: { id: seller.id },
      item: { ...item, status: 'listed' },
    });
    expect(report.item).toMatchObject({ name: '', description: null, status: 'hidden' });
    expect((await seller.notifications())[0]).toMatchObject({ type: 'item_hidden', by: { id: teacher.id } });

    await gone(buy(buyer, item));
    await gone(seller.patch(`/items/${item.id}`, { name: 'Back' }));
    const hidden = { hidden: true, note: '', order: { hidden: true, name: '' } };
    expect(await ok(buy(buyer, item, { quantity: 2 }, key))).toMatchObject(hidden);
    await ok(closeOrder(seller, bought, 'cancel'));
    for (const person of [seller, buyer])
      for (const path of ['/orders', '/me/export', '/me/statement', '/items?query=nincompoop'])
        expect(await person.get(path)).toMatchObject({
          status: 200,
          text: expect.not.stringMatching(/ncompoop/),
        });
    expect((await ok(buyer.get(`/orders/${other.id}`))).order).toEqual(other.order);
  });

  test("a purchase's note erases the name in that order alone", async () => {
    const [seller, buyer] = await site.signUpMany(2);
    const item = await listItem(seller, { stock: 5 });
    const [kept, reported] = [await ok(buy(buyer, item)), await ok(buy(buyer, item))];
    await reportAndHide(seller, { transactionID: reported.id });
    const { orders } = await ok(seller.get('/orders'));
    expect(orders).toEqual([{ ...reported.order, name: '', hidden: true }, kept.order]);
    expect(await stockOf(buyer, item)).toBe(3);
  });
});

test('an export has the items and orders, and a deletion erases the items but not what was ordered', async () => {
  const [seller, buyer] = await site.signUpMany(2);
  const [sold, removed] = [await listItem(seller, { description: 'Mine' }), await listItem(seller)];
  await ok(seller.delete(`/items/${removed.id}`));
  const { order } = await ok(buy(buyer, sold));
  expect(await ok(seller.get('/me/export'))).toMatchObject({
    items: [
      { ...sold, status: 'listed' },
      { ...removed, status: 'removed' },
    ],
    orders: [order],
  });
  expect(await ok(buyer.get('/me/export'))).toMatchObject({ items: [], orders: [order] });

  await ok(teacher.delete(`/admin/members/${seller.id}`));
  const left = await site.queries
    .selectFrom('items')
    .selectAll()
    .where('seller_id', '=', seller.id)
    .execute();
  expect(JSON.stringify(left)).not.toMatch(/tea|mine/i);
  const { orders } = await ok(buyer.get('/orders'));
  expect(orders).toMatchObject([{ name: 'Tea', status: 'open', seller: { deleted: true } }]);
  expect((await site.audit()).isRight).toBe(true);
});

// This comes last, since it leaves a gap in the ids that every later search would have to cross.
test('a search goes through 200,000 ids in one call, and says where to go on', async () => {
  const seller = await site.signUp();
  const oldest = await listItem(seller, { name: 'Needle' });
  const add = (id: number) => storedItem(seller, { id, search_text: 'needle' });
  const [newest, lastInReach] = [oldest.id + 200_000, oldest.id + 1];
  await site.queries.insertInto('items').values([newest, lastInReach].map(add)).execute();
  expect(await idsFor(seller, { query: 'needle' })).toEqual([newest, lastInReach]);
  expect(await idsFor(seller, { query: 'needle', lastItemID: lastInReach })).toEqual([oldest.id]);
  expect(await browse(seller, { query: 'nothing' })).toEqual({
    items: [],
    pagination: { lastItemID: lastInReach },
  });
});
