// Three calls at once, through both servers, compete for what is enough for only two: stock, what is left of a payment,
// a spender's limit or a token's.
import { expect } from 'vitest';
import { ok } from '../../support/caller.ts';
import { openAccount } from '../../support/shared-accounts.ts';
import { bodyOf } from './attempts.ts';
import type { Below } from './calls.ts';
import { pick, pickServers, pickTwo, type Scene } from './scene.ts';

/** The servers that each rival calls. The last sends one key to both. */
const RIVALS = [[0], [1], [0, 1]];
export const STOCK = 2;

const race = <Result>(act: (servers: number[]) => Promise<Result>) => Promise.all(RIVALS.map(act));

/** The trader lists an item and people buy it. One order is then cancelled, while someone tries for what that frees. */
export async function sellOut({ people, trader, calls, attempts }: Scene, below: Below) {
  const hundredths = 1 + below(500);
  const price = hundredths / 100;
  const listing = { name: 'Cake', price, stock: STOCK };
  const { item } = (await calls.succeed(trader, [below(2)], 'POST', '/items', listing)).body;

  async function buy(servers: number[]) {
    const buyer = pick(below, people);
    const attempt = attempts.add(buyer, trader, hundredths, { kind: 'purchase', itemId: item.id });
    const call = ['POST', `/items/${item.id}/buy`, { price, note: attempt.note }];
    await attempts.make(attempt, buyer, servers, call, ['out_of_stock', 'insufficient_funds']);
    return attempt;
  }
  async function cancel(original) {
    const more = { kind: 'cancellation', original, mayBe: ['settled'] };
    const { note } = attempts.add(trader, { id: original.actorId }, hundredths, more);
    const path = `/orders/${original.acknowledged.id}`;
    const { body } = await calls.succeed(trader, [0, 1], 'PUT', path, { action: 'cancel', note });
    expect(body.order).toMatchObject({ status: 'cancelled', refundedAmount: price });
  }

  const sales = (await race(buy)).filter(({ acknowledged }) => acknowledged);
  expect(sales.length, `the sales of item ${item.id}`).toBeLessThanOrEqual(STOCK);
  if (sales.length > 0) await Promise.all([cancel(sales[0]), buy([below(2)])]);
  // An account can list only so many items.
  const { status, wasInDoubt } = await calls.insist(trader, below(2), 'DELETE', `/items/${item.id}`);
  expect(wasInDoubt ? [200, 404] : [200]).toContain(status);
}

/** Someone is paid, and tries to pay half of it back three times. */
export async function overRefund({ people, attempts }: Scene, below: Below) {
  const [payer, payee] = pickTwo(below, people);
  const half = 1 + below(500);
  const original = attempts.add(payer, payee, 2 * half, { kind: 'refundable' });
  const paying = ['POST', '/transactions', bodyOf(original)];
  await attempts.make(original, payer, pickServers(below), paying, ['insufficient_funds']);
  if (!original.acknowledged) return;
  await race((servers) => {
    const refund = attempts.add(payee, payer, half, { kind: 'refund', original });
    const body = { amount: half / 100, note: refund.note };
    const call = ['POST', `/transactions/${original.acknowledged.id}/refund`, body];
    return attempts.make(refund, payee, servers, call, ['already_refunded', 'insufficient_funds']);
  });
}

/** The trader owns a shared account, and keeps raising a spender's limit by two payments' worth. */
export class SpenderWorkload {
  limitHundredths = 0;
  account;
  readonly #scene: Scene;

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  async prepare() {
    const { people, trader, attempts } = this.#scene;
    this.account = await openAccount(trader);
    await trader.befriend(people[0]);
    const funds = attempts.add(trader, this.account, 40_000, { kind: 'funding' });
    attempts.acknowledge(funds, await ok(trader.post('/transactions', bodyOf(funds))));
  }

  async work(below: Below) {
    const { people, attempts } = this.#scene;
    const [spender, ...others] = people;
    const hundredths = 1 + below(3);
    this.limitHundredths += 2 * hundredths;
    await this.#storeLimit(spender, below(2));
    await race((servers) => {
      const attempt = attempts.add(this.account, pick(below, others), hundredths, { kind: 'spending' });
      const call = ['POST', '/transactions', bodyOf(attempt), { 'acting-as': this.account.id }];
      return attempts.make(attempt, spender, servers, call, ['spender_limit']);
    });
    const made = attempts.all.filter(({ kind, acknowledged }) => kind === 'spending' && acknowledged);
    const spent = made.reduce((sum, attempt) => sum + attempt.hundredths, 0);
    expect(spent, 'what the spender has paid').toBeLessThanOrEqual(this.limitHundredths);
  }

  async #storeLimit(spender, server: number) {
    const { trader, calls } = this.#scene;
    const path = `/accounts/${this.account.id}/members/${spender.id}`;
    const membership = { role: 'spender', dailyLimit: this.limitHundredths / 100 };
    await calls.succeedChecked(trader, server, 'PUT', path, membership);
  }
}

/** The trader makes a token whose limit has room for two payments, and then revokes it. */
export async function overspendToken({ people, trader, calls, attempts }: Scene, below: Below) {
  const hundredths = 1 + below(3);
  const wanted = { name: 'Bot', scopes: ['pay'], dailyLimit: (2 * hundredths) / 100 };
  const { id, token } = await calls.succeedChecked(trader, below(2), 'POST', '/me/tokens', wanted);
  await race((servers) => {
    const attempt = attempts.add(trader, pick(below, people), hundredths, { kind: 'token', tokenId: id });
    const call = ['POST', '/transactions', bodyOf(attempt), { authorization: `Bearer ${token}` }];
    return attempts.make(attempt, trader, servers, call, ['token_limit']);
  });
  // A lost answer leaves a token over, and a person can have only so many.
  for (const held of (await calls.succeed(trader, [below(2)], 'GET', '/me/tokens')).body.tokens) {
    if (held.id === id) expect(held.limitLeft, `what token ${id} has left`).toBe(0);
    const { status, wasInDoubt } = await calls.insist(trader, below(2), 'DELETE', `/me/tokens/${held.id}`);
    expect(wasInDoubt ? [200, 404] : [200]).toContain(status);
  }
}
