import { expressionBuilder } from 'kysely';
import { ApiError } from '../../../api/errors.ts';
import { DAY_SECONDS } from '../../../base/time.ts';
import { isAmong } from '../../../database/dialect-of.ts';
import { type Given, prepared, type Slot } from '../../../database/prepared.ts';
import type { Tables } from '../../../database/tables.ts';
import { formatCredits, toCredits } from '../../../ledger/amounts.ts';
import type { Posting } from '../../../ledger/books.ts';
import type { Batch, BatchPart } from '../batch.ts';

/** A subquery for what the member of the outer query's row has paid after a time. */
export function spentSince(time: Given<number>) {
  return expressionBuilder<Tables, 'account_members'>()
    .selectFrom('member_spendings')
    .select(({ fn }) => fn.sum<number | null>('amount').as('spent'))
    .whereRef('member_spendings.account_id', '=', 'account_members.account_id')
    .whereRef('member_spendings.user_id', '=', 'account_members.user_id')
    .where('spent_at', '>', time);
}

const selectLimits = prepared(
  (queries, accountIds: Slot<readonly number[]>, userIds: Slot<readonly number[]>, since: Slot<number>) =>
    queries
      .selectFrom('account_members')
      .select(['account_id', 'user_id', 'daily_limit'])
      .select(spentSince(since).as('spent'))
      .where(isAmong(queries, 'account_id', accountIds))
      .where(isAmong(queries, 'user_id', userIds))
      .where('daily_limit', 'is not', null),
);

const nameOf = (accountId: number, memberId: number): string => `${accountId} ${memberId}`;

/** Holds the spenders of shared accounts to what they may pay in any 24 hours, signed or not. */
export class MemberLimits implements BatchPart {
  readonly #batch: Batch;
  readonly #accountIds = new Set<number>();
  readonly #memberIds = new Set<number>();
  /** Only of the members who have a limit. */
  readonly #allowances = new Map<string, { limit: number; spent: number }>();
  readonly #spendings: { memberId: number; posting: Posting; limit: number | null }[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(accountId: number, memberId: number): void {
    this.#accountIds.add(accountId);
    this.#memberIds.add(memberId);
  }

  async read(): Promise<void> {
    const { now, transaction } = this.#batch;
    const dayAgo = now - DAY_SECONDS;
    const rows = await selectLimits(transaction.queries, [...this.#accountIds], [...this.#memberIds], dayAgo);
    for (const { account_id, user_id, daily_limit, spent } of rows)
      this.#allowances.set(nameOf(account_id, user_id), { limit: Number(daily_limit), spent: spent ?? 0 });
  }

  /** Throws if the amount is beyond the member's limit. */
  check(accountId: number, memberId: number, amount: number): void {
    const allowance = this.#allowances.get(nameOf(accountId, memberId));
    if (!allowance || allowance.spent + amount <= allowance.limit) return;
    const left = Math.max(0, allowance.limit - allowance.spent);
    const message = `Your daily limit in this shared account leaves ${formatCredits(left)} to pay.`;
    throw new ApiError(403, 'spender_limit', message, 'amount').withParams({ left: toCredits(left) });
  }

  /** For a payment that is to be made later: throws if no day would have room for it. */
  checkCanEverSpend(accountId: number, memberId: number, amount: number): void {
    const { limit = Infinity } = this.#allowances.get(nameOf(accountId, memberId)) ?? {};
    if (amount <= limit) return;
    const message = `Your daily limit in this shared account is ${formatCredits(limit)}.`;
    throw new ApiError(403, 'spender_limit', message, 'amount').withParams({
      reason: 'above_limit',
      limit: toCredits(limit),
    });
  }

  record(memberId: number, posting: Posting): void {
    const { undo } = this.#batch;
    const { from, amount } = posting.transfer;
    const name = nameOf(from, memberId);
    const allowance = this.#allowances.get(name);
    if (allowance) undo.set(this.#allowances, name, { ...allowance, spent: allowance.spent + amount });
    undo.push(this.#spendings, { memberId, posting, limit: allowance?.limit ?? null });
  }

  write(): Promise<void> {
    const rows = this.#spendings.map(({ memberId, posting: { id, time, transfer }, limit }) => ({
      transfer_id: id,
      account_id: transfer.from,
      user_id: memberId,
      spent_at: time,
      amount: transfer.amount,
      daily_limit: limit,
    }));
    return this.#batch.transaction.insertRows('member_spendings', rows);
  }
}
