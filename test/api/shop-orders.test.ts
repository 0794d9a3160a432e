// Buying, and what becomes of an order.
import { afterAll, describe, expect, test } from 'vitest';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { actingFor, addMember, openAccount, removeMember } from '../support/shared-accounts.ts';
import { buy, closeOrder, listItem, stockOf } from '../support/shop.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';

const site = await startSite({ logLevel: 'silent' });
const second = await startSite({ databaseUrl: site.databaseUrl });
const teacher = await signUpStaff(site);

const KEY = { 'idempotency-key': 'once' };
const balancesOf = (...people) => Promise.all(people.map((person) => person.balance()));
const typesFor = async (person) => (await person.notifications()).map(({ type }) => type);
/** Each is called twice on each server, so that some share a batch and some do not. */
const onBothServers = (person) => [person, person, second.admit(person), second.admit(person)];

async function stall(more = {}) {
  const [seller, buyer] = await site.signUpMany(2);
  return { seller, buyer, item: await listItem(seller, { stock: 5, ...more }) };
}

async function sale() {
  const { seller, buyer, item } = await stall();
  return { seller, buyer, item, order: (await ok(buy(buyer, item, { quantity: 4 }))).order };
}

afterAll(async () => expect(await site.audit()).toMatchObject({ isRight: true }));

describe('a purchase', () => {
  test('is one private payment at the listed price, with an order that only its parties see', async () => {
    const { seller, buyer, item } = await stall();
    const { order, ...payment } = await ok(buy(buyer, item, { quantity: 2 }));
    expect(payment).toMatchObject({ amount: 5, note: '2 × Tea', audience: 'private', orderID: payment.id });
    expect(await ok(buyer.get(`/transactions/${payment.id}`))).toEqual(payment);
    expect(order).toEqual({
      id: payment.id,
      itemID: item.id,
      name: 'Tea',
      price: 2.5,
      quantity: 2,
      amount: 5,
      status: 'open',
      buyer: payment.actor,
      seller: item.seller,
      dateCreated: payment.dateCreated,
      dateClosed: null,
    });
    expect([...(await balancesOf(seller, buyer)), await stockOf(buyer, item)]).toEqual([505, 495, 3]);
    expect(await typesFor(seller)).toEqual(['payment_received']);

    await ok(seller.patch(`/items/${item.id}`, { name: 'Coffee', price: 9 }));
    for (const party of [seller, buyer])
      expect(await ok(party.get(`/orders/${order.id}`))).toEqual({ order });
    await refused(teacher.get(`/orders/${order.id}`), 404, 'order_not_found');
    await refused(closeOrder(teacher, order, 'cancel'), 404, 'order_not_found');
    for (const action of ['fulfil', 'cancel'])
      await refused(closeOrder(buyer, order, action), 403, 'not_allowed');
  });

  test('that is refused changes nothing', async () => {
    const { seller, buyer, item } = await stall({ price: 200 });
    await refused(buy(buyer, item, { price: 199.99 }), 409, 'price_changed', 'price');
    await refused(buy(buyer, item, { price: 201 }), 409, 'price_changed', 'price');
    await refused(buy(buyer, item, { price: undefined }), 400, 'missing_field', 'price');
    await refused(buy(buyer, item, { quantity: 6 }), 409, 'out_of_stock', 'quantity');
    await refused(buy(buyer, item, { quantity: 3 }), 400, 'insufficient_funds', 'amount');
    for (const quantity of [0, -1, 1.5, 1001])
      await refused(buy(buyer, item, { quantity }), 400, 'invalid_field', 'quantity');
    await refused(buy(buyer, item, { price: 1e9, quantity: 2 }), 400, 'invalid_field', 'quantity');
    await refused(buy(buyer, item, { note: ' ' }), 400, 'invalid_field', 'note');
    await refused(buy(seller, item), 400, 'self_transaction');
    await refused(buy(buyer, { id: 999_999, price: 1 }), 404, 'item_not_found');
    await ok(teacher.put('/admin/settings', { oversight: true }));
    await refused(buy(buyer, item, { oversight: false }), 409, 'oversight_changed', 'oversight');
    await ok(teacher.put('/admin/settings', { oversight: false }));
    expect([await buyer.balance(), await stockOf(buyer, item)]).toEqual([500, 5]);
    expect((await ok(seller.get('/orders'))).orders).toEqual([]);
  });

  test('of the last item happens once, on any server', async () => {
    const { seller, buyer, item } = await stall({ stock: 1 });
    const buyers = [buyer, await site.signUp()].flatMap(onBothServers);
    expect(countStatuses(await Promise.all(buyers.map((one) => buy(one, item))))).toEqual({ 200: 1, 409: 7 });
    expect([await seller.balance(), await stockOf(buyer, item)]).toEqual([502.5, 0]);
  });

  test('that is retried gets its first answer, whatever has become of the item and the order', async () => {
    const { seller, buyer, item } = await stall({ stock: 1 });
    const [first, ...others] = await Promise.all(
      onBothServers(buyer).map((one) => ok(buy(one, item, {}, KEY))),
    );
    expect(others).toEqual([first, first, first]);
    await ok(seller.patch(`/items/${item.id}`, { name: 'Coffee', price: 9 }));
    await ok(closeOrder(seller, first, 'cancel'));
    await ok(seller.delete(`/items/${item.id}`));
    expect(await ok(buy(buyer, item, {}, KEY))).toEqual(first);
    await refused(buy(buyer, item, { quantity: 2 }, KEY), 409, 'idempotency_conflict', 'Idempotency-Key');
    expect(await buyer.balance()).toBe(500);
  });

  test('beyond the daily limit is signed as a payment, and so is its refund', async () => {
    const { seller, buyer, item } = await stall();
    for (const person of [seller, buyer]) await ok(person.put('/me/settings', { unsignedDailyLimit: 1 }));
    await refused(buy(buyer, item), 403, 'signature_required', 'amount');
    const signed = { note: 'For the trip', audience: 'friends', amount: 5 };
    const assertion = await buyer.sign({ targetID: seller.id, ...signed });
    for (const other of [{ quantity: 1 }, { note: 'Other' }, { audience: 'public' }])
      await refused(
        buy(buyer, item, { quantity: 2, assertion, ...other }),
        403,
        'signature_mismatch',
        'assertion',
      );
    const paid = await ok(buy(buyer, item, { quantity: 2, assertion }));
    expect(paid).toMatchObject({ ...signed, order: { name: 'Tea' } });
    const receipt = await ok(seller.get(`/transactions/${paid.id}/receipt`));
    expect(await verifyReceipt(receipt, { key: paid.keyFingerprint })).toMatchObject({ statement: signed });
    await refused(buy(buyer, item, { quantity: 2, assertion }), 403, 'signature_mismatch', 'assertion');

    await refused(closeOrder(seller, paid, 'cancel'), 403, 'signature_required', 'amount');
    const refund = await seller.sign({ targetID: buyer.id, amount: 5, note: 'Sorry' });
    await ok(closeOrder(seller, paid, 'cancel', { assertion: refund }));
    expect((await ok(buyer.get('/transactions?feed=user'))).data[0]).toMatchObject({
      note: 'Sorry',
      refundOf: paid.id,
      keyFingerprint: expect.any(String),
    });
  });
});

describe('an order', () => {
  test.each([
    ['fulfil', 'fulfilled', 'cancel', [510, 490, 1]],
    ['cancel', 'cancelled', 'fulfil', [500, 500, 5]],
  ])(
    'takes "%s" once, however often it is sent, and even after a block',
    async (action, status, other, end) => {
      const { seller, buyer, item, order } = await sale();
      await ok(buyer.relate(seller, 'blocked'));
      const answers = await Promise.all(
        onBothServers(seller).map((one) => ok(closeOrder(one, order, action))),
      );
      for (const answer of answers)
        expect(answer.order).toMatchObject({ status, dateClosed: expect.any(Number) });
      await refused(closeOrder(seller, order, other), 409, 'not_open');
      expect([...(await balancesOf(seller, buyer)), await stockOf(seller, item)]).toEqual(end);
      expect(await buyer.notifications()).toMatchObject([
        { type: `order_${status}`, transaction: { id: order.id } },
      ]);
    },
  );

  test('carries no words of the seller past a block', async () => {
    const { seller, buyer, order } = await sale();
    await ok(buyer.relate(seller, 'blocked'));
    await ok(closeOrder(seller, order, 'cancel', { note: 'Nincompoop' }));
    expect((await ok(buyer.get(`/transactions/${order.id}/refunds`))).data).toMatchObject([
      { note: 'Refund' },
    ]);
  });

  test('ends one way only, and is paid back at most once, in a race with a refund', async () => {
    const { seller, buyer, item, order } = await sale();
    const [fulfilling, cancelling] = await Promise.all([
      closeOrder(seller, order, 'fulfil'),
      closeOrder(second.admit(seller), order, 'cancel'),
      seller.post(`/transactions/${order.id}/refund`, { amount: 3 }),
    ]);
    expect(countStatuses([fulfilling, cancelling])).toEqual({ 200: 1, 409: 1 });
    const end = [await buyer.balance(), await stockOf(buyer, item)];
    expect(end).toEqual(cancelling.status === 200 ? [500, 5] : [493, 1]);
  });

  test.each([
    ['refunded in part', 3, (seller, { id }) => seller.post(`/transactions/${id}/refund`, { amount: 3 })],
    ['refunded', 10, (seller, { id }) => seller.post(`/transactions/${id}/refund`, {})],
    [
      'reversed',
      10,
      async (seller, { id }) => {
        await ok(seller.post('/reports', { transactionID: id }));
        return teacher.post(`/admin/transactions/${id}/reverse`, { note: 'No' });
      },
    ],
  ])('that was %s stays open, and cancelling pays only the rest', async (_how, refundedAmount, payBack) => {
    const { seller, buyer, item, order } = await sale();
    await ok(payBack(seller, order));
    expect(await ok(buyer.get(`/orders/${order.id}`))).toEqual({ order: { ...order, refundedAmount } });
    const cancelled = await ok(closeOrder(seller, order, 'cancel', {}, KEY));
    expect(cancelled.order).toMatchObject({ status: 'cancelled', refundedAmount: 10 });
    expect(await ok(closeOrder(seller, order, 'cancel', {}, KEY))).toEqual(cancelled);
    expect([...(await balancesOf(seller, buyer)), await stockOf(seller, item)]).toEqual([500, 500, 5]);
  });

  test('stays open if its seller cannot pay it back', async () => {
    const { seller, buyer, item, order } = await sale();
    await ok(seller.pay(teacher, 505));
    await refused(closeOrder(seller, order, 'cancel'), 400, 'insufficient_funds', 'amount');
    expect(await ok(buyer.get(`/orders/${order.id}`))).toEqual({ order });
    expect([await stockOf(buyer, item), await typesFor(buyer)]).toEqual([1, []]);
  });

  test('whose buyer has left is cancelled without a refund', async () => {
    const { seller, buyer, item, order } = await sale();
    await ok(teacher.delete(`/admin/members/${buyer.id}`));
    const cancelled = await ok(closeOrder(seller, order, 'cancel'));
    expect(cancelled.order).toMatchObject({ status: 'cancelled', buyer: { deleted: true } });
    expect([await seller.balance(), await stockOf(seller, item)]).toEqual([510, 5]);
    const told = site.queries.selectFrom('notifications').selectAll().where('user_id', '=', buyer.id);
    expect(await told.execute()).toEqual([]);
  });

  test('is listed by direction and status, in pages', async () => {
    const { seller, buyer, item } = await stall();
    const theirs = await listItem(buyer);
    const ids = [];
    for (const [person, what] of [
      [buyer, item],
      [seller, theirs],
      [buyer, item],
      [buyer, item],
    ])
      ids.push((await ok(buy(person, what))).id);
    const [fulfilled, bought, cancelled, open] = ids;
    await ok(closeOrder(seller, { id: fulfilled }, 'fulfil'));
    await ok(closeOrder(seller, { id: cancelled }, 'cancel'));
    for (const [query, expected] of Object.entries({
      '': [open, cancelled, bought, fulfilled],
      'direction=incoming': [open, cancelled, fulfilled],
      'direction=outgoing': [bought],
      'status=open': [open, bought],
      'status=closed': [cancelled, fulfilled],
      'direction=incoming&status=cancelled': [cancelled],
      [`limit=2&lastOrderID=${open}`]: [cancelled, bought],
    })) {
      const { orders, pagination } = await ok(seller.get(`/orders?${query}`));
      expect([orders.map(({ id }) => id), pagination.lastOrderID], query).toEqual([
        expected,
        expected.at(-1),
      ]);
    }
  });
});

describe('a shared account', () => {
  async function club(balance: number) {
    const [founder, member, onlooker] = await site.signUpMany(3);
    const owner = await openAccount(founder, balance);
    const spender = await addMember(founder, owner, member, 'spender', 6);
    const viewer = await addMember(founder, owner, onlooker, 'viewer');
    return { owner, spender, viewer, founder, member };
  }

  test('sells: owners keep the items, spenders close orders within their limit, and viewers look', async () => {
    const { owner, spender, viewer, founder, member } = await club(0);
    const buyer = await site.signUp();
    const item = await listItem(owner, { stock: 9 });
    expect(item.seller).toMatchObject({ id: owner.id, shared: true });
    for (const caller of [spender, viewer, founder]) {
      await refused(caller.patch(`/items/${item.id}`, { price: 0.01 }), 403, 'not_allowed');
      await refused(caller.delete(`/items/${item.id}`), 403, 'not_allowed');
    }
    await refused(spender.post('/items', { name: 'Tea', price: 1 }), 403, 'not_allowed');

    const [small, large] = [await ok(buy(buyer, item)), await ok(buy(buyer, item, { quantity: 2 }))];
    expect((await ok(viewer.get('/orders'))).orders).toEqual([large.order, small.order]);
    await refused(founder.get(`/orders/${small.id}`), 404, 'order_not_found');
    for (const action of ['fulfil', 'cancel'])
      await refused(closeOrder(viewer, small, action), 403, 'not_allowed');
    await ok(closeOrder(spender, small, 'cancel'));
    await refused(closeOrder(spender, large, 'cancel'), 403, 'spender_limit', 'amount');
    await ok(closeOrder(spender, large, 'fulfil'));
    expect([...(await balancesOf(owner, buyer, member)), await stockOf(buyer, item)]).toEqual([
      5, 495, 500, 7,
    ]);

    const [refund] = (await ok(viewer.get('/transactions?feed=user'))).data;
    expect(refund).toMatchObject({ refundOf: small.id, by: { id: member.id } });
    for (const path of [`/transactions/${refund.id}`, '/me/notifications', '/orders'])
      expect((await buyer.get(path)).text).not.toContain(member.username);
  });

  test("buys: no race passes a spender's limit, and only its members see who bought", async () => {
    const { owner, spender, viewer, founder, member } = await club(100);
    const seller = await site.signUp();
    const item = await listItem(seller, { stock: 9 });
    await refused(buy(viewer, item), 403, 'not_allowed');
    const elsewhere = actingFor(second.admit(member), owner);
    const answers = await Promise.all([spender, spender, elsewhere, elsewhere].map((one) => buy(one, item)));
    expect(countStatuses(answers)).toEqual({ 200: 2, 403: 2 });
    expect([...(await balancesOf(owner, member)), await stockOf(seller, item)]).toEqual([95, 500, 7]);

    const bought = answers.find(({ status }) => status === 200).body;
    expect(bought).toMatchObject({ by: { id: member.id }, order: { buyer: { id: owner.id } } });
    expect((await ok(viewer.get(`/transactions/${bought.id}`))).by.id).toBe(member.id);
    for (const path of [`/transactions/${bought.id}`, '/me/notifications', '/orders'])
      expect((await seller.get(path)).text).not.toContain(member.username);
    await ok(removeMember(founder, owner, member));
    await refused(spender.get('/orders'), 403, 'not_allowed');
  });

  test('that is closed sells nothing more', async () => {
    const founder = await site.signUp();
    const account = await openAccount(founder);
    const item = await listItem(account);
    await ok(founder.delete(`/accounts/${account.id}`));
    await refused(buy(founder, item), 404, 'item_not_found');
    expect((await ok(founder.get(`/items?sellerID=${account.id}`))).items).toEqual([]);
  });
});
