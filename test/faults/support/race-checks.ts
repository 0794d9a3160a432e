import { expect } from 'vitest';
import type { Attempt } from './attempts.ts';
import { sorted } from './books.ts';
import { type SpenderWorkload, STOCK } from './race-workloads.ts';

const sumOf = (rows) => rows.reduce((sum, { amount }) => sum + amount, 0);

export function expectRefundsWithinPayments({ transactions }) {
  const refunded = new Map<number, number>();
  for (const { refund_of, amount } of transactions)
    refunded.set(refund_of, (refunded.get(refund_of) ?? 0) + amount);
  for (const { id, note, amount, refunded_amount } of transactions) {
    expect(refunded.get(id) ?? 0, `the refunds of ${note}`).toBeLessThanOrEqual(amount);
    expect(refunded_amount ?? 0, `the refunds of ${note}`).toBe(refunded.get(id) ?? 0);
  }
}

/** Each purchase has one order, which is cancelled exactly if it was paid back. */
export function expectSalesWithinStock({ transactions, items, orders }) {
  const purchases = transactions.filter(({ item_id }) => item_id !== null);
  const statusOf = ({ refunded_amount }) => (refunded_amount ? 'cancelled' : 'open');
  expect(sorted(orders.map(({ id, item_id, status }) => [id, item_id, status]))).toEqual(
    sorted(purchases.map((payment) => [payment.id, payment.item_id, statusOf(payment)])),
  );
  for (const { id, sold } of items) {
    const sales = orders.filter(({ item_id, status }) => item_id === id && status === 'open');
    expect(sales.length, `the sales of item ${id}`).toBeLessThanOrEqual(STOCK);
    expect(sold, `the sales of item ${id}`).toBe(sales.length);
  }
}

export function expectSpendingWithinLimit({ transactions }, { account, limitHundredths }: SpenderWorkload) {
  const spendings = transactions.filter(({ actor_id }) => actor_id === account.id);
  expect(sumOf(spendings), 'what the spender has paid').toBeLessThanOrEqual(limitHundredths);
}

/** Each token had room for two of its three payments. */
export function expectTokensWithinLimits({ transactions }, attempts: Attempt[]) {
  const notes = new Set(transactions.map(({ note }) => note));
  const paidBy = new Map<number, number>();
  for (const { tokenId, note } of attempts)
    if (tokenId) paidBy.set(tokenId, (paidBy.get(tokenId) ?? 0) + Number(notes.has(note)));
  expect(new Set(paidBy.values()), 'how many payments a token has made').toEqual(new Set([2]));
}
