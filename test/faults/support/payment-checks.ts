import { expect } from 'vitest';
import type { Attempt } from './attempts.ts';
import type { Operation } from './staff-workload.ts';

/** Each attempt is there once or not at all, as the servers said, and nothing else is there. */
export function expectTransactionsToMatch({ transactions, runs }, attempts: Attempt[]) {
  // The runs of an order share its note.
  const runNumbers = new Map(runs.map(({ transaction_id, run_number }) => [transaction_id, run_number]));
  const nameOf = ({ id, note }) => (runNumbers.has(id) ? `${note}, run ${runNumbers.get(id)}` : note);
  const byName = new Map(transactions.map((row) => [nameOf(row), row]));
  expect(transactions.length - byName.size, 'doubled transactions').toBe(0);
  for (const attempt of attempts) {
    const { note, actorId, targetId, action, hundredths, acknowledged, original } = attempt;
    const row = byName.get(note);
    byName.delete(note);
    expect(attempt.mayBe, note).toContain(row?.status ?? 'absent');
    if (!row) continue;
    expect(row, note).toMatchObject({
      id: acknowledged?.id ?? row.id,
      actor_id: actorId,
      target_id: targetId,
      action,
      amount: hundredths,
      refund_of: original?.acknowledged.id ?? null,
      item_id: attempt.itemId ?? null,
    });
    expect(row.key_fingerprint !== null, `${note} is signed`).toBe(attempt.isSigned === true);
  }
  expect([...byName.keys()], 'transactions that nobody made').toEqual([]);
}

export function expectNoticesToMatch({ transactions, notifications }) {
  const answered = transactions.filter(({ action, status }) => action === 'request' && status !== 'pending');
  // Both parties are told of a reversal.
  const reversals = transactions.filter(({ by_id }) => by_id !== null);
  expect(notifications.filter(({ transaction_id }) => transaction_id !== null)).toHaveLength(
    transactions.length + answered.length + reversals.length,
  );
}

export function expectBalancesToMatch(books, operations: Operation[], people, sharedAccount) {
  const { transactions, accounts, transfers, entries } = books;
  const balances = new Map([...people.map(({ id }) => [id, 50_000]), [sharedAccount.id, 0]]);
  const add = (id: number, hundredths: number) => balances.set(id, balances.get(id) + hundredths);
  for (const { status, action, actor_id, target_id, amount } of transactions) {
    if (status !== 'settled') continue;
    add(actor_id, action === 'pay' ? -amount : amount);
    add(target_id, action === 'pay' ? amount : -amount);
  }
  for (const { userIDs, gain } of operations) for (const id of userIDs) add(id, gain);
  expect(new Map(accounts.filter(({ id }) => id > 0).map(({ id, balance }) => [id, balance]))).toEqual(
    balances,
  );
  const byStaff = new Set(transfers.filter(({ by_id }) => by_id !== null).map(({ id }) => id));
  const debts = entries.filter(
    ({ account_id, amount, balance_after }) => account_id > 0 && amount < 0 && balance_after < 0,
  );
  expect(
    debts.filter(({ transfer_id }) => !byStaff.has(transfer_id)),
    'payments that overdraw',
  ).toEqual([]);
}
