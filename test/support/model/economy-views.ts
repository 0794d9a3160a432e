// Compares one viewer's splits, refunds, items, orders, standing orders and shared account with what the model says.
import { expect } from 'vitest';
import { ok } from '../caller.ts';
import { comparable } from './steps/parts.ts';
import { expectPages } from './views.ts';

export const comparableItem = ({ seller, description, dateCreated, ...rest }) => ({
  ...rest,
  seller: seller.id,
});

export function comparableOrder({ buyer, seller, dateCreated, dateClosed, ...rest }) {
  return { ...rest, buyer: buyer.id, seller: seller.id, isClosed: dateClosed !== null };
}

export function comparableStandingOrder({ actor, target, by, schedule, dateCreated, ...rest }) {
  return { ...rest, actor: actor.id, target: target.id, by: by?.id };
}

export const runsPathOf = ({ id, target }) =>
  `${target ? '' : '/admin'}/standing-orders/${id}/runs?limit=100`;

/** Reads every page of a list. */
async function readAll(viewer, path: string, name: string, limit: number) {
  const rows = [];
  for (let after = ''; ; ) {
    const page = await ok(viewer.get(`${path}&limit=${limit}${after}`));
    rows.push(...page[name]);
    const [[cursor, last]] = Object.entries(page.pagination);
    if (last === null) return rows;
    after = `&${cursor}=${last}`;
  }
}

export async function expectSameEconomy(viewer, model, limit: number) {
  const { id } = viewer;
  const offered = model.items.filter((item) => model.isOffered(id, item)).reverse();
  expect((await readAll(viewer, '/items?', 'items', limit)).map(comparableItem)).toEqual(
    offered.map(model.itemView),
  );
  expect((await readAll(viewer, '/orders?', 'orders', limit)).map(comparableOrder)).toEqual(
    model.ordersOf(id).map(model.orderView),
  );
  await expectSameSplits(viewer, model, limit);
  await expectSameStandingOrders(viewer, model, limit);
  for (const payment of model.transactions.filter((one) => one.refunded > 0 && model.view(id, one))) {
    const refunds = model.transactions.filter(({ original }) => original === payment).reverse();
    const seen = refunds.flatMap((refund) => model.view(id, refund) ?? []);
    await expectPages(viewer, `/transactions/${payment.id}/refunds?`, seen, limit);
  }
}

async function expectSameSplits(viewer, model, limit: number) {
  const splits = await readAll(viewer, '/splits?', 'splits', limit);
  expect(
    splits.map(({ id, amount, ownShare, transactions }) => [
      id,
      amount,
      ownShare,
      transactions.map(comparable),
    ]),
  ).toEqual(
    model.splits
      .filter(({ actor }) => actor === viewer.id)
      .map(({ id, amount, ownShare, requests }) => [
        id,
        amount / 100,
        ownShare / 100,
        requests.map((request) => model.view(viewer.id, request)),
      ])
      .reverse(),
  );
  for (const { id, actor } of model.splits)
    expect((await viewer.get(`/splits/${id}`)).status).toBe(actor === viewer.id ? 200 : 404);
}

async function expectSameStandingOrders(viewer, model, limit: number) {
  const { id } = viewer;
  const seen = model.standingOrders.filter(({ target }) => !target && id === model.organiser);
  for (const [direction, side] of [
    ['outgoing', 'actor'],
    ['incoming', 'target'],
  ]) {
    const listed = await readAll(viewer, `/standing-orders?direction=${direction}`, 'standingOrders', limit);
    const expected = model.standingOrdersOf(id, side);
    expect(listed.map(comparableStandingOrder)).toEqual(
      expected.map((order) => model.standingOrderView(id, order)),
    );
    seen.push(...expected);
  }
  for (const order of model.standingOrders) {
    const { runs } = (await viewer.get(runsPathOf(order))).body;
    const expected = model.runsFor(id, order).map((run) => model.runView(order, run));
    expect(runs?.map(({ date, ...run }) => run)).toEqual(seen.includes(order) ? expected : undefined);
  }
}

export async function expectSameMembership(person, model) {
  const { account, balances, members } = model;
  const own = members.get(person.id);
  const termsOf = ({ role, dailyLimit }) => ({ role, dailyLimit: dailyLimit && dailyLimit / 100 });
  const { accounts } = await ok(person.get('/me/accounts'));
  const { body } = await person.get(`/accounts/${account}/members`);
  if (!own) return expect([accounts, body.code]).toEqual([[], 'not_allowed']);
  expect(accounts).toMatchObject([{ id: account, balance: balances.get(account) / 100, ...termsOf(own) }]);
  const limitLeft =
    own.dailyLimit === null ? undefined : Math.max(0, own.dailyLimit - model.spentBy(person.id)) / 100;
  expect(accounts[0].limitLeft).toBe(limitLeft);
  expect(body.members).toMatchObject(
    [...members].sort(([left], [right]) => left - right).map(([id, terms]) => ({ id, ...termsOf(terms) })),
  );
}
