// The model test's steps of sellers and buyers.
import fc from 'fast-check';
import { expect } from 'vitest';
import { ok } from '../../caller.ts';
import { buy, closeOrder } from '../../shop.ts';
import { comparableItem, comparableOrder } from '../economy-views.ts';
import { among, anyone, audience, expectSame, intruder, judge, personWith, pick, who } from './parts.ts';

const price = fc.constantFrom(250, 1999, 30_000);
const stock = fc.constantFrom(null, 1, 2, 3);
const rarely = fc.constantFrom(false, false, false, false, true);

export const SHOP_STEPS = {
  listItem: {
    weight: 3,
    fields: { who: anyone, price, stock },
    async run({ who, price, stock }, people, model) {
      const name = `Item ${model.items.length}`;
      const answer = await people[who].post('/items', { name, price: price / 100, stock });
      const expected = model.listItem(people[who].id, price, stock);
      return judge(answer, expected, ({ item }) => {
        expected.id = item.id;
        expect(comparableItem(item)).toEqual(model.itemView(expected));
        return 'done';
      });
    },
  },
  changeItem: {
    weight: 1,
    fields: { intruder, pick, price, stock, isRemoved: rarely },
    async run({ intruder, pick, price, stock, isRemoved }, people, model) {
      const item = among(model.items, pick);
      const [caller, path] = [people[intruder] ?? personWith(people, item.seller), `/items/${item.id}`];
      const answer = await (isRemoved
        ? caller.delete(path)
        : caller.patch(path, { price: price / 100, stock }));
      const expected = model.changeItem(caller.id, item, isRemoved ? { isListed: false } : { price, stock });
      return judge(answer, expected, (body) => {
        if (isRemoved) expect(body).toEqual({ ok: true });
        else expect(comparableItem(body.item)).toEqual(model.itemView(item));
        return 'done';
      });
    },
  },
  buy: {
    weight: 7,
    fields: { who: anyone, pick, quantity: fc.constantFrom(1, 1, 2), isStale: rarely, audience },
    async run({ who, pick, quantity, isStale, audience }, people, model) {
      const [caller, item] = [people[who], among(model.items, pick)];
      const price = (item.price ?? 100) + (isStale ? 1 : 0);
      const answer = await buy(caller, { id: item.id, price: price / 100 }, { quantity, audience });
      const expected = model.buy(caller.id, item, price, quantity, audience);
      return judge(answer, expected, ({ order, ...payment }) => {
        expected.payment.forParties = { orderID: payment.id };
        expectSame(payment, expected.payment, caller, model);
        expect(comparableOrder(order)).toEqual(model.orderView(expected));
        return item.stock === 0 ? 'the last' : 'done';
      });
    },
  },
  closeOrder: {
    weight: 3,
    fields: { intruder, pick, action: fc.constantFrom('fulfil', 'cancel', 'cancel') },
    async run({ intruder, pick, action }, people, model) {
      const purchase = among(model.purchases, pick);
      const { payment = purchase } = purchase;
      const caller = people[intruder] ?? personWith(people, payment.target);
      const answer = await closeOrder(caller, payment, action);
      return judge(answer, model.closeOrder(caller.id, purchase, action), async ({ order }) => {
        expect(comparableOrder(order)).toEqual(model.orderView(purchase));
        model.transactions.at(-1).id ??= (await caller.idsAt(`/transactions/${payment.id}/refunds`))[0];
        return purchase.status;
      });
    },
  },
  reportItem: {
    weight: 1,
    fields: { who, pick },
    async run({ who, pick }, people, model) {
      const item = among(model.items, pick);
      const expected = model.reportItem(people[who].id, item);
      return judge(await people[who].post('/reports', { itemID: item.id }), expected, async () => {
        expected.id ??= (await ok(people[0].get('/admin/reports?limit=1'))).reports[0].id;
        if (pick % 2 === 0) return 'reported';
        await ok(people[0].put(`/admin/reports/${expected.id}`, { action: 'hide' }));
        return model.handleReport(model.organiser, expected, 'hide').status;
      });
    },
  },
};
